// A fuzz target is one file, fuzz/NAME.cpp, that builds a case from the fuzzer's bytes and checks the answer:
//
//   void check(Bytes& bytes) {
//     const std::string text = bytes.text(500, bytes.alphabet());
//     require(reverse(reverse(text)) == text, "reversing twice changes the text");
//   }
//   const Target target(check);
#pragma once

#include <cstddef>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sennit::fuzz {

using Alphabet = std::vector<std::string>;

/// The fuzzer's input, read as a series of choices. Any bytes make a case, and random ones make a
/// useful case. Once they are used up every choice is the lowest, so the small choices should come first.
class Bytes {
 public:
  explicit Bytes(std::string_view bytes) : rest_(bytes), hash_(std::hash<std::string_view>()(bytes)) {}

  bool empty() const { return rest_.empty(); }
  bool flag() { return below(2) == 1; }
  /// True for one input in `count`, by a hash of all of it. For choosing a slow case: libFuzzer keeps those
  /// for their coverage, and with an ordinary choice most of their mutations would be slow too.
  bool one_in(std::size_t count) const { return hash_ % count == 0; }
  std::size_t below(std::size_t bound);
  /// Both ends included.
  std::size_t between(std::size_t low, std::size_t high) { return low + below(high - low + 1); }
  /// From 0 to `most`; each power of two is about as likely as the next.
  std::size_t size(std::size_t most);

  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(std::size(items))];
  }

  /// From 1 to 256 single bytes, usually few.
  Alphabet alphabet();
  /// A few of `letters`, which may be strings of any length: characters, or the tokens of a format.
  Alphabet alphabet(std::span<const std::string> letters);
  /// At most `most` letters, with the runs, periods and near repeats that searches find hard. A few
  /// bytes can make a long text.
  std::string text(std::size_t most, std::span<const std::string> letters);
  /// At most `most` bytes of `text`, sometimes with one changed.
  std::string excerpt(std::string_view text, std::size_t most);
  /// All that is left, as it is.
  std::string_view rest();

 private:
  std::string_view rest_;
  std::size_t hash_;
};

/// Prints the message and aborts.
[[noreturn]] void fail(std::string_view message);

inline void require(bool condition, std::string_view message) {
  if (!condition) fail(message);
}

/// For an oracle's testing::AssertionResult.
template <class Result>
void require(const Result& result) {
  if (!result) fail(result.message());
}

using Check = void (*)(Bytes&);

/// A constant of this type adds a target, named after its file. An exception that leaves `check` is a
/// failure.
struct Target {
  explicit Target(Check check, std::string_view file = __builtin_FILE());
};

/// Ends the process, listing the names, if there is no such target.
Check find_target(std::string_view name);

}  // namespace sennit::fuzz
