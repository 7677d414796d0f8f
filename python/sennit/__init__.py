"""Find, index and compare strings.

A text is a str, whose offsets count code points, or a bytes-like object, whose offsets count bytes.
"""

# isort: skip_file
# ruff: noqa: E402
from . import _core  # noqa: F401 (it creates the modules below)

__all__: list[str] = []

# Errors and the build.
from ._basics import ArgumentError, Error, FormatError, simd_level
from ._basics import __version__ as __version__

__all__ += ["ArgumentError", "Error", "FormatError", "simd_level"]

# One pattern.
from ._finder import Finder, count, find, find_all, rfind

__all__ += ["Finder", "count", "find", "find_all", "rfind"]

# Many patterns.

# Distances.

# Approximate search.

# Dictionaries.

# Suffix structures.

# The corpus index.

# The structure of a string.
