// Prints the SIMD level that the other runners use.
#include <iostream>

#include "sennit/version.hpp"

int main() {
  std::cout << sennit::simd_level() << '\n';
}
