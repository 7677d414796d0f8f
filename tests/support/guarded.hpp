// Memory between two unreadable pages, so that a kernel that reads outside its input faults.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <stdexcept>
#include <string_view>

namespace sennit::test {

class GuardedMemory {
 public:
  explicit GuardedMemory(std::size_t capacity = 4096)
      : page_(static_cast<std::size_t>(sysconf(_SC_PAGESIZE))), size_((capacity / page_ + 1) * page_) {
    void* mapping = mmap(nullptr, size_ + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) throw std::runtime_error("cannot map guarded memory");
    begin_ = static_cast<char*>(mapping) + page_;
    if (mprotect(begin_, size_, PROT_READ | PROT_WRITE) != 0) throw std::runtime_error("mprotect failed");
  }
  ~GuardedMemory() { munmap(begin_ - page_, size_ + 2 * page_); }
  GuardedMemory(const GuardedMemory&) = delete;
  GuardedMemory& operator=(const GuardedMemory&) = delete;

  /// A copy of `text` that starts `gap` bytes after the lower unreadable page.
  std::string_view at_start(std::string_view text, std::size_t gap = 0) { return place(text, gap); }
  /// A copy of `text` that ends `gap` bytes before the upper unreadable page.
  std::string_view at_end(std::string_view text, std::size_t gap = 0) {
    return place(text, size_ - gap - text.size());
  }

 private:
  std::string_view place(std::string_view text, std::size_t offset) {
    std::copy(text.begin(), text.end(), begin_ + offset);
    return {begin_ + offset, text.size()};
  }

  std::size_t page_;
  std::size_t size_;
  char* begin_ = nullptr;
};

}  // namespace sennit::test
