// Which Sennit is running, and on which instruction set.
#pragma once

#include <string_view>

namespace sennit {

/// "MAJOR.MINOR.PATCH".
std::string_view version() noexcept;

/// "scalar", "avx2", "avx512" or "neon": the best the CPU has, or what SENNIT_SIMD names.
/// Throws Error if SENNIT_SIMD names a level that is unknown or that the CPU lacks.
std::string_view simd_level();

}  // namespace sennit
