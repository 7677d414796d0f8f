// Memory between two unreadable pages, so that a kernel that reads outside its input faults.
#pragma once

#include <algorithm>
#include <string_view>

namespace sennit::test {

class GuardedMemory {
 public:
  explicit GuardedMemory(std::size_t capacity = 4096);
  ~GuardedMemory();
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
