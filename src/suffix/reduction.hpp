// What the first half of SA-IS hands to the recursion.
#pragma once

#include <cstddef>

#include "shared/bit_vector.hpp"
#include "suffix/buckets.hpp"

namespace sennit::detail::suffix {

/// The text's LMS substrings, each replaced by its rank among the different ones. The suffixes of this
/// shorter text, which lies at the end of the suffix array, are ordered as the LMS suffixes are. Equal
/// substrings may have different names, if those are in the order of their suffixes.
///
/// A unique substring after a unique one decides no comparison and its own place is known, so it may be
/// left out. Such settled positions lie in order at the start of the suffix array.
template <class Entry>
struct Reduction {
  std::size_t size = 0;
  Buckets<Entry> buckets;
  /// The LMS positions that the shorter text stands for.
  BitVector kept;
  /// The ranks among all LMS suffixes of the settled ones.
  BitVector settled;
};

}  // namespace sennit::detail::suffix
