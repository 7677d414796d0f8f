#include "frame/fuzz.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace sennit::fuzz {
namespace {

std::vector<std::pair<std::string, Check>>& targets() {
  static std::vector<std::pair<std::string, Check>> all;
  return all;
}

}  // namespace

std::size_t Bytes::below(std::size_t bound) {
  std::size_t value = 0;
  for (std::size_t range = bound - 1; range > 0 && !rest_.empty(); range >>= 8) {
    value = value << 8 | static_cast<unsigned char>(rest_.front());
    rest_.remove_prefix(1);
  }
  return value % bound;
}

std::size_t Bytes::size(std::size_t most) {
  const std::size_t high = std::min(most, (std::size_t{1} << between(0, std::bit_width(most))) - 1);
  return between(high / 2, high);
}

Alphabet Bytes::alphabet() {
  Alphabet letters(1 + size(255));
  std::size_t byte = 'a' + below(256);
  const std::size_t step = below(256) | 1;
  for (std::string& letter : letters) letter = static_cast<char>(std::exchange(byte, byte + step));
  return letters;
}

Alphabet Bytes::alphabet(std::span<const std::string> letters) {
  Alphabet few(2 + size(14));
  for (std::string& letter : few) letter = pick(letters);
  return few;
}

std::string Bytes::text(std::size_t most, std::span<const std::string> letters) {
  const std::size_t length = size(most);
  std::vector<std::size_t> chosen;
  while (chosen.size() < length && !empty()) {
    const std::size_t step = below(4);
    const std::size_t end = std::min(length, chosen.size() + 1 + size(step < 2 ? 15 : length));
    if (step < 2 || chosen.empty()) {
      while (chosen.size() < end && !empty()) chosen.push_back(below(letters.size()));
    } else if (step == 2) {
      const std::size_t period = 1 + size(chosen.size() - 1);
      while (chosen.size() < end) chosen.push_back(chosen[chosen.size() - period]);
    } else {
      for (std::uint64_t noise = below(65536); chosen.size() < end;) {
        noise = noise * 6364136223846793005 + 1442695040888963407;
        chosen.push_back((noise >> 33) % letters.size());
      }
    }
  }
  std::string result;
  for (const std::size_t letter : chosen) result += letters[letter];
  return result;
}

std::string Bytes::excerpt(std::string_view text, std::size_t most) {
  const std::size_t length = size(std::min(most, text.size()));
  std::string result(text.substr(between(0, text.size() - length), length));
  if (length > 0 && below(4) == 3) {
    const char other = pick(text);
    result[below(length)] = other;
  }
  return result;
}

std::string_view Bytes::rest() {
  return std::exchange(rest_, {});
}

// On standard output, as scripts/fuzz silences the warnings that the code under test prints on stderr.
void fail(std::string_view message) {
  std::fwrite(message.data(), 1, message.size(), stdout);
  std::puts("");
  std::fflush(stdout);
  std::abort();
}

Target::Target(Check check, std::string_view file) {
  file.remove_prefix(file.rfind('/') + 1);
  targets().emplace_back(file.substr(0, file.rfind('.')), check);
}

Check find_target(std::string_view name) {
  std::string names;
  for (const auto& [known, check] : targets()) {
    if (known == name) return check;
    names.append(" ").append(known);
  }
  std::fprintf(stderr, "name one of the targets:%s\n", names.c_str());
  std::exit(2);
}

}  // namespace sennit::fuzz
