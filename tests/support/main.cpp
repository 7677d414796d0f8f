#include <gtest/gtest.h>

#include <cstdio>

#include "sennit/error.hpp"
#include "sennit/version.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  try {
    static_cast<void>(sennit::simd_level());
  } catch (const sennit::Error& error) {
    constexpr int kSkipped = 77;  // The CPU lacks the level that this run was asked for.
    std::puts(error.what());
    return kSkipped;
  }
  return RUN_ALL_TESTS();
}
