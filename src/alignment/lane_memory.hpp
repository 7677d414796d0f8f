// Scratch memory for the kernels.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

namespace sennit::detail::alignment {

/// Uninitialised lanes that start on a cache line, so that no vector lies across two.
template <class Lane>
class LaneMemory {
 public:
  explicit LaneMemory(std::size_t size) : memory_(new Lane[size + kLine / sizeof(Lane)]) {}

  Lane* data() const {
    return memory_.get() + (kLine - reinterpret_cast<std::uintptr_t>(memory_.get()) % kLine) / sizeof(Lane);
  }

 private:
  static constexpr std::size_t kLine = 64;

  std::unique_ptr<Lane[]> memory_;
};

}  // namespace sennit::detail::alignment
