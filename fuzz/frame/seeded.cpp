// usage: fuzz NAME [SECONDS]. Feeds a target the same random inputs on every run, for a second of CPU time.
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "frame/fuzz.hpp"
#include "support/strings.hpp"

int main(int argc, char** argv) {
  const sennit::fuzz::Check check = sennit::fuzz::find_target(argc > 1 ? argv[1] : "");
  const double seconds = argc > 2 ? std::strtod(argv[2], nullptr) : 1;
  sennit::test::Random random(1);
  std::size_t inputs = 0;
  do {
    const std::string input = random.string(random.below(random.below(8) == 0 ? 64 : 4096));
    sennit::fuzz::Bytes bytes(input);
    check(bytes);
    ++inputs;
  } while (static_cast<double>(std::clock()) < seconds * CLOCKS_PER_SEC);
  std::printf("%zu inputs passed\n", inputs);
}
