// Finds every window, a stretch of fixed length within one document, that the corpus has had before.
#pragma once

#include <cstddef>

#include "index/corpus.hpp"
#include "shared/bit_vector.hpp"

namespace sennit::detail::indexing {

/// Has a bit for each symbol, set if the window of `length` symbols there also starts `distance` or more
/// symbols earlier. With a distance of 1, `repeated` gets those bits and the ones of the first copies.
/// Compares up to `length` symbols per suffix.
BitVector find_later_copies(const Corpus& corpus, std::size_t length, std::size_t distance,
                            const IndexProgress& progress, BitVector* repeated = nullptr);

}  // namespace sennit::detail::indexing
