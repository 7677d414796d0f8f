"""Find, index and compare strings.

A text is a str, whose offsets count code points, or a bytes-like object, whose offsets count bytes.
"""

# isort: skip_file
# ruff: noqa: E402
from . import _columns, _core  # noqa: F401 (_core creates the modules below, and calls _columns)

__all__: list[str] = []

# Errors and the build.
from ._basics import ArgumentError, Error, FormatError, simd_level
from ._basics import __version__ as __version__

__all__ += ["ArgumentError", "Error", "FormatError", "simd_level"]

# One pattern.
from ._finder import Finder, count, find, find_all, rfind

__all__ += ["Finder", "count", "find", "find_all", "rfind"]

# Many patterns.
from ._matcher import Match, Matcher, MatchStream, ReplaceStream, fold

__all__ += ["Match", "Matcher", "MatchStream", "ReplaceStream", "fold"]

# Distances.
from ._distance import damerau, hamming, indel, jaro_winkler, levenshtein, osa, similarity
from ._distance import Alignment, Operation, Scorer, align, edit_table, lcs, lcs_length
from ._distance_batch import Neighbor, cdist, extract, extract_many, pairwise, similarity_matrix

__all__ += ["damerau", "hamming", "indel", "jaro_winkler", "levenshtein", "osa", "similarity"]
__all__ += ["Alignment", "Operation", "Scorer", "align", "edit_table", "lcs", "lcs_length"]
__all__ += ["Neighbor", "cdist", "extract", "extract_many", "pairwise", "similarity_matrix"]

# Scored alignment.
from ._aligner import Aligner, ScoredAlignment

__all__ += ["Aligner", "ScoredAlignment"]

# Approximate search.
from ._approximate import ApproximateMatch, ApproximateMatcher, Site, find_approximate
from ._motif import MotifMatch, MotifMatcher, find_motif
from ._motif import Amplicon, AmpliconMatcher, amplicon_sequence
from ._wildcard import WildcardMatcher, find_wildcard, wildcard_match

__all__ += ["ApproximateMatch", "ApproximateMatcher", "Site", "find_approximate"]
__all__ += ["MotifMatch", "MotifMatcher", "find_motif"]
__all__ += ["Amplicon", "AmpliconMatcher", "amplicon_sequence"]
__all__ += ["WildcardMatcher", "find_wildcard", "wildcard_match"]

# Dictionaries.
from ._dictionary import Dictionary, Suggestion
from ._trie import Trie

__all__ += ["Dictionary", "Suggestion", "Trie"]

# Joins.
from ._joins import JoinPair, SimilarPair, cluster, fuzzy_join, similarity_join

__all__ += ["JoinPair", "SimilarPair", "cluster", "fuzzy_join", "similarity_join"]

# Suffix structures.
from ._suffix import LcpTable, SuffixAutomaton, SuffixTree, lcp_array, suffix_array
from ._suffix import count_distinct_substrings, longest_common_substring, longest_repeated_substring

__all__ += ["LcpTable", "SuffixAutomaton", "SuffixTree", "lcp_array", "suffix_array"]
__all__ += ["count_distinct_substrings", "longest_common_substring", "longest_repeated_substring"]

# The corpus index.
from ._index import Continuation, Index, IndexWriter, Location, Overlap, OverlapSummary, Passage, Repeat

__all__ += [
    "Continuation",
    "Index",
    "IndexWriter",
    "Location",
    "Overlap",
    "OverlapSummary",
    "Passage",
    "Repeat",
]

# The structure of a string.
from ._hashing import PrefixHash, RollingHash
from ._structure import (
    anagram_positions,
    borders,
    count_palindromes,
    is_palindrome,
    least_rotation,
    longest_palindrome,
    longest_unique_substring,
    lyndon_factors,
    maximal_palindromes,
    palindrome_radii,
    periods,
    prefix_function,
    primitive_root,
    reverse,
    shortest_window,
    smallest_period,
    z_array,
)

__all__ += [
    "PrefixHash",
    "RollingHash",
    "anagram_positions",
    "borders",
    "count_palindromes",
    "is_palindrome",
    "least_rotation",
    "longest_palindrome",
    "longest_unique_substring",
    "lyndon_factors",
    "maximal_palindromes",
    "palindrome_radii",
    "periods",
    "prefix_function",
    "primitive_root",
    "reverse",
    "shortest_window",
    "smallest_period",
    "z_array",
]
