// A hash that follows a queue. The oldest symbol leaves by its weight, a power of the base from a table, so
// no inverse is needed and a modulus need not be prime.
#include <algorithm>

#include "sennit/error.hpp"
#include "structure/modular.hpp"

namespace sennit {
namespace structure {

class RollingWindow {
 public:
  explicit RollingWindow(const HashOptions& options)
      : arithmetic_(options),
        removers_{arithmetic_.visit([](const auto& ring) { return ring.negative(ring.one()); })} {}

  std::uint64_t push(std::uint64_t symbol) {
    return arithmetic_.visit([&](const auto& ring) {
      if (size_ == digits_.size()) grow();
      if (size_ + 1 == removers_.size())
        removers_.push_back(ring.multiply_add(removers_.back(), ring.base, 0));
      const std::uint64_t digit = slot(oldest_ + size_++) = ring.digit(symbol);
      return value_ = ring.multiply_add(value_, ring.base, digit);
    });
  }

  std::uint64_t pop() {
    require_symbol();
    return arithmetic_.visit([&](const auto& ring) {
      return value_ = ring.multiply_add(slot(oldest_++), removers_[--size_], value_);
    });
  }

  /// Only one multiplication waits for the old value.
  std::uint64_t slide(std::uint64_t symbol) {
    require_symbol();
    return arithmetic_.visit([&](const auto& ring) {
      const std::uint64_t digit = ring.digit(symbol);
      const std::uint64_t change = ring.multiply_add(slot(oldest_), removers_[size_], digit);
      value_ = ring.multiply_add(value_, ring.base, change);
      slot(oldest_++ + size_) = digit;
      return value_;
    });
  }

  std::uint64_t value() const { return value_; }
  std::size_t size() const { return size_; }

 private:
  std::uint64_t& slot(std::size_t position) { return digits_[position & mask_]; }

  void grow() {
    std::rotate(digits_.data(), &slot(oldest_), digits_.data() + digits_.size());
    digits_.resize(2 * digits_.size());
    mask_ = digits_.size() - 1;
    oldest_ = 0;
  }

  void require_symbol() const {
    if (size_ == 0) throw ArgumentError("the rolling hash is empty, so it has no symbol to drop");
  }

  Arithmetic arithmetic_;
  std::vector<std::uint64_t> removers_;  // Entry k is minus the base to the power k.
  std::vector<std::uint64_t> digits_ = std::vector<std::uint64_t>(16);  // A ring.
  std::size_t mask_ = digits_.size() - 1;
  std::size_t oldest_ = 0;
  std::size_t size_ = 0;
  std::uint64_t value_ = 0;
};

}  // namespace structure

RollingHash::RollingHash(const HashOptions& options)
    : window_(std::make_unique<structure::RollingWindow>(options)) {}
RollingHash::RollingHash(RollingHash&&) noexcept = default;
RollingHash& RollingHash::operator=(RollingHash&&) noexcept = default;
RollingHash::~RollingHash() = default;

std::uint64_t RollingHash::push_number(std::uint64_t symbol) {
  return window_->push(symbol);
}

std::uint64_t RollingHash::pop() {
  return window_->pop();
}

std::uint64_t RollingHash::slide_number(std::uint64_t symbol) {
  return window_->slide(symbol);
}

std::uint64_t RollingHash::value() const noexcept {
  return window_->value();
}

std::size_t RollingHash::size() const noexcept {
  return window_->size();
}

}  // namespace sennit
