#include "support/guarded.hpp"

#ifdef _WIN32
#include "os/windows/system.hpp"
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

#include <stdexcept>

namespace sennit::test {

#ifdef _WIN32

GuardedMemory::GuardedMemory(std::size_t capacity) : page_(4096), size_((capacity / page_ + 1) * page_) {
  void* reserved = VirtualAlloc(nullptr, size_ + 2 * page_, MEM_RESERVE, PAGE_NOACCESS);
  if (reserved == nullptr) throw std::runtime_error("cannot reserve guarded memory");
  begin_ = static_cast<char*>(reserved) + page_;
  if (VirtualAlloc(begin_, size_, MEM_COMMIT, PAGE_READWRITE) == nullptr)
    throw std::runtime_error("cannot commit guarded memory");
}

GuardedMemory::~GuardedMemory() {
  VirtualFree(begin_ - page_, 0, MEM_RELEASE);
}

#else

GuardedMemory::GuardedMemory(std::size_t capacity)
    : page_(static_cast<std::size_t>(sysconf(_SC_PAGESIZE))), size_((capacity / page_ + 1) * page_) {
  void* mapping = mmap(nullptr, size_ + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::runtime_error("cannot map guarded memory");
  begin_ = static_cast<char*>(mapping) + page_;
  if (mprotect(begin_, size_, PROT_READ | PROT_WRITE) != 0) throw std::runtime_error("mprotect failed");
}

GuardedMemory::~GuardedMemory() {
  munmap(begin_ - page_, size_ + 2 * page_);
}

#endif

}  // namespace sennit::test
