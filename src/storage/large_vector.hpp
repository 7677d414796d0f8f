// A std::vector for a large result. Filling it is bound by page faults unless it lies on huge pages.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace sennit::storage {

/// Reserves room in an empty vector or string, on huge pages where the system hands those out on request.
template <class Container>
void reserve_large(Container& container, std::size_t size) {
  container.reserve(size);
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (const std::size_t bytes = size * sizeof *container.data(); bytes >= 2 * kHugePage) {
    const std::size_t lead = -reinterpret_cast<std::uintptr_t>(container.data()) % kHugePage;
    madvise(reinterpret_cast<char*>(container.data()) + lead, (bytes - lead) / kHugePage * kHugePage,
            MADV_HUGEPAGE);
  }
#endif
}

/// Zeros.
template <class T>
std::vector<T> large_vector(std::size_t size) {
  std::vector<T> vector;
  reserve_large(vector, size);
  vector.resize(size);
  return vector;
}

}  // namespace sennit::storage
