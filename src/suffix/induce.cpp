#include "suffix/induce.hpp"

#include <utility>

#define SENNIT_KERNEL "suffix/induce_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::suffix {

std::size_t collect_predecessors(Scan scan, const std::uint32_t* entries, std::size_t size,
                                 std::uint32_t* to) {
  const auto collect = scan == Scan::up ? SENNIT_DISPATCH(collect_upward) : SENNIT_DISPATCH(collect_downward);
  return collect(entries, size, to) - to;
}

}  // namespace sennit::detail::suffix
