// An input as a run of bytes to look at and skip, in constant memory.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "input/input.hpp"

namespace sennit::cli {

class ByteStream {
 public:
  static constexpr int kEnd = -1;

  /// `observe` sees every byte once, in order, before it can be looked at.
  explicit ByteStream(Input& input, std::function<void(std::string_view)> observe = nullptr)
      : input_(input), observe_(std::move(observe)) {}

  /// The number of bytes passed.
  std::uint64_t position() const { return fetched_ - rest_.size(); }

  /// The next bytes, valid until the next look ahead. Fewer than `least` only at the end of the input.
  std::string_view ahead(std::size_t least = 1) {
    if (rest_.size() < least) refill(least);
    return rest_;
  }
  int peek() { return ahead().empty() ? kEnd : static_cast<unsigned char>(rest_[0]); }
  /// Passes bytes that ahead() has shown, and returns them.
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }
  /// Passes `text` if it comes next.
  bool accept(std::string_view text) {
    if (!ahead(text.size()).starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

 private:
  void refill(std::size_t least) {
    // Small enough for a look at a short file to clear little memory.
    constexpr std::size_t kChunk = std::size_t{32} << 10;
    std::size_t size = rest_.size();
    buffer_.erase(0, buffer_.size() - size);
    buffer_.resize(least + kChunk);
    while (size < least && !has_ended_) {
      const std::size_t count = input_.read(buffer_.data() + size, buffer_.size() - size);
      has_ended_ = count == 0;
      if (observe_) observe_({buffer_.data() + size, count});
      fetched_ += count;
      size += count;
    }
    buffer_.resize(size);
    rest_ = buffer_;
  }

  Input& input_;
  std::function<void(std::string_view)> observe_;
  std::uint64_t fetched_ = 0;
  std::string buffer_;
  std::string_view rest_;  ///< The end of `buffer_`.
  bool has_ended_ = false;
};

}  // namespace sennit::cli
