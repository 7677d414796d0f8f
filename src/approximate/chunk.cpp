#include "approximate/chunk.hpp"

#include <algorithm>
#include <cstring>

#define SENNIT_KERNEL "approximate/sketch_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::approximate {

bool Chunk::advance(std::size_t bytes) {
  const std::string_view text = subject_.text();
  if (done_ == text.size()) return false;
  const bool on_bytes = query_.rules.on_bytes();

  std::size_t context = 0;
  for (start_ = done_; start_ > 0 && context < reach_; ++context)
    start_ = on_bytes ? start_ - 1 : unicode::character_start(text, start_ - 1);
  done_ = subject_.edge_up_to(std::min(text.size(), done_ + bytes));
  const std::size_t ahead = done_ == text.size() ? 0 : on_bytes ? 1 : unicode::decode(text, done_).length;

  bytes_ = text.substr(start_, done_ + ahead - start_);
  make_sketch();
  first_end_ = context + 1;
  last_end_ = size() - (ahead > 0 ? 1 : 0);
  return true;
}

const char* Chunk::copy_padded(std::ptrdiff_t start, std::size_t count, std::span<char> spare) const {
  if (count > spare.size()) return nullptr;
  std::fill_n(spare.data(), count, '\0');
  const std::ptrdiff_t from = std::max<std::ptrdiff_t>(start, 0);
  const std::ptrdiff_t to = std::min<std::ptrdiff_t>(start + count, std::ssize(sketch_));
  if (from < to) std::copy_n(sketch_.data() + from, to - from, spare.data() + (from - start));
  return spare.data();
}

void Chunk::make_sketch() {
  constexpr std::size_t kLargestVector = 64;
  is_narrowed_ = !query_.rules.on_bytes() && !SENNIT_DISPATCH(is_ascii)(bytes_);
  sketch_ = bytes_;
  if (!is_narrowed_ && !query_.on_bases) return;
  copy_.resize(bytes_.size() + kLargestVector);
  if (is_narrowed_) return narrow();
  SENNIT_DISPATCH(sketch_bases)(bytes_, copy_.data());
  sketch_ = {copy_.data(), bytes_.size()};
}

void Chunk::narrow() {
  constexpr std::uint32_t kRun = 16;
  offsets_.resize(bytes_.size() + 1);
  const std::string_view bytes = bytes_;
  char* const sketch = copy_.data();
  std::uint32_t* const offsets = offsets_.data();
  std::size_t count = 0;
  for (std::uint32_t at = 0; at < bytes.size();) {
    const char* const next = bytes.data() + at;
    const std::size_t stop = std::min<std::size_t>(at + kRun, bytes.size());
    if (stop == at + kRun &&
        ((simd::load_word(next) | simd::load_word(next + 8)) & 0x8080808080808080) == 0) {
      std::memcpy(sketch + count, next, kRun);
      for (std::uint32_t i = 0; i < kRun; ++i) offsets[count + i] = at + i;
      count += kRun;
      at += kRun;
    }
    for (; at < stop; ++count) {
      const auto [value, length] = unicode::decode(bytes, at);
      sketch[count] = sketch_of(value);
      offsets[count] = at;
      at += length;
    }
  }
  offsets[count] = static_cast<std::uint32_t>(bytes.size());
  sketch_ = {sketch, count};
}

}  // namespace sennit::detail::approximate
