// usage: fuzz --target=NAME [libFuzzer's flags and folders]. libFuzzer ignores flags with two dashes.
#include <cstdint>

#include "frame/fuzz.hpp"

namespace {

sennit::fuzz::Check check = nullptr;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  constexpr std::string_view kFlag = "--target=";
  std::string_view name;
  for (const std::string_view word : std::span(*argv, *argc)) {
    if (word.starts_with(kFlag)) name = word.substr(kFlag.size());
  }
  check = sennit::fuzz::find_target(name);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sennit::fuzz::Bytes bytes({reinterpret_cast<const char*>(data), size});
  check(bytes);
  return 0;
}
// NOLINTEND(readability-identifier-naming)
