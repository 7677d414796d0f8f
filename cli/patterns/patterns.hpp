// The patterns of find, replace and compile: those the user listed, then their other spellings.
#pragma once

#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/input.hpp"
#include "sennit/matcher.hpp"
#include "sennit/unicode.hpp"

namespace sennit::cli {

using PatternSpan = std::span<const std::string_view>;

/// An argument of -e or -f.
struct PatternSource {
  enum class Kind { text, list };

  Kind kind;
  std::string argument;
};

enum class Algorithms { for_lists, all };

/// -e and -f.
void declare_pattern_sources(Arguments& arguments, std::vector<PatternSource>& sources,
                             std::string_view list_help = "Take patterns from FILE, one to a line");
/// -i, -w and --ignore-accents.
void declare_matching(Arguments& arguments, MatcherOptions& options);
/// --overlapping and --algorithm.
void declare_engine(Arguments& arguments, MatcherOptions& options, Algorithms algorithms);
/// Makes -i and -w those of the C locale for --raw. Throws UsageError if --ignore-accents is on too.
void apply_raw(const InputOptions& input, MatcherOptions& options);

inline FoldOptions folding_of(const MatcherOptions& options) {
  return {options.ignore_case, options.ignore_accents, options.ascii};
}

inline bool folds(const MatcherOptions& options) {
  return options.ignore_case || options.ignore_accents;
}

class Patterns {
 public:
  /// `warns`: of a list whose lines end in spaces, which nobody sees and which make patterns miss.
  explicit Patterns(bool warns = true) : warns_(warns) {}

  /// Each line of an -e argument is a pattern, as in grep.
  void add(const PatternSource& source, const InputOptions& input);
  /// Likewise, but throws ArgumentError, which names the line, for an empty pattern.
  void add_nonempty(const PatternSource& source, const InputOptions& input);
  void add(std::string pattern);
  /// Takes the patterns of `matcher`, which must outlive this, in place of any others. Unless `raw`, it
  /// recognises the spellings that compile appended, or else appends them.
  void adopt(const Matcher& matcher, bool raw);

  /// Appends the NFC and NFD spellings that differ from what was listed, and CRLF spellings of
  /// patterns that hold a line end. No pattern may be added afterwards.
  void add_spellings(const MatcherOptions& options);

  PatternSpan all() const { return all_; }
  PatternSpan listed() const { return all().first(all_.size() - origins_.size()); }
  /// The position in listed() of the pattern that all()[id] spells.
  std::size_t origin(std::size_t id) const {
    return id < listed().size() ? id : origins_[id - listed().size()];
  }
  /// Whether a pattern is UTF-8 beyond ASCII, which text in a code page cannot hold. Set with the spellings.
  bool needs_utf8() const { return needs_utf8_; }

 private:
  std::vector<std::string> other_spellings(std::string_view pattern, const MatcherOptions& options);

  bool warns_;
  std::deque<std::string> texts_;
  std::vector<std::string_view> all_;
  std::vector<std::size_t> origins_;
  bool all_are_plain_ = true;  ///< ASCII without line ends, and so spelled one way only.
  bool needs_utf8_ = false;
};

}  // namespace sennit::cli
