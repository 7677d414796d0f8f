#include "os/pages.hpp"

#ifdef _WIN32
#include "os/windows/system.hpp"
#else
#include <sys/mman.h>
#endif

#include <cstdint>
#include <cstring>
#include <new>

namespace sennit::detail::os {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr std::align_val_t kCacheLine{64};

// Below this, clearing a whole huge page costs more than the TLB misses it saves.
constexpr std::size_t kLeastMapped = kHugePage / 4;

#ifdef _WIN32

// Windows has huge pages only for privileged programs.
void* map_zeros(std::size_t bytes) {
  void* memory = ::VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void unmap_zeros(void* memory, std::size_t /*bytes*/) {
  ::VirtualFree(memory, 0, MEM_RELEASE);
}

#else

std::size_t round_to_huge_pages(std::size_t bytes) {
  return (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

void* map_zeros(std::size_t bytes) {
  // Map one huge page too many, then trim both ends to get an aligned range.
  const std::size_t size = round_to_huge_pages(bytes);
  void* mapping = mmap(nullptr, size + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(mapping) % kHugePage;
  char* aligned = static_cast<char*>(mapping) + lead;
  if (lead != 0) munmap(mapping, lead);
  munmap(aligned + size, kHugePage - lead);
  advise_huge_pages(aligned, size);
  return aligned;
}

void unmap_zeros(void* memory, std::size_t bytes) {
  munmap(memory, round_to_huge_pages(bytes));
}

#endif

}  // namespace

void advise_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) noexcept {
#if defined(MADV_HUGEPAGE)
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(memory) % kHugePage;
  if (bytes >= lead + kHugePage)
    madvise(static_cast<char*>(memory) + lead, (bytes - lead) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

void* allocate_pages(std::size_t bytes) {
  if (bytes < kLeastMapped) return std::memset(::operator new(bytes, kCacheLine), 0, bytes);
  if (bytes > SIZE_MAX / 2) throw std::bad_alloc();
  return map_zeros(bytes);
}

void free_pages(void* memory, std::size_t bytes) noexcept {
  if (bytes < kLeastMapped) {
    ::operator delete(memory, kCacheLine);
  } else {
    unmap_zeros(memory, bytes);
  }
}

}  // namespace sennit::detail::os
