// A saved matcher: its options and patterns, which every release reads, and then its engines' tables, which
// are used only by a release with the same layout and Unicode version. See docs/file-formats.md.
#include <algorithm>

#include "matcher/core.hpp"
#include "matcher/finder_filter.hpp"
#include "sennit/matcher.hpp"
#include "storage/container.hpp"
#include "storage/container_writer.hpp"
#include "unicode/ucd.hpp"

namespace sennit {

using namespace detail;

namespace {

using storage::Container;
using storage::FileKind;

constexpr std::uint32_t kFormatVersion = 2;
// Raise this with any change to what a table means: its fields, its order, a hash, or the rules of folding.
constexpr std::uint32_t kTableLayout = 3;

struct SavedOptions {
  std::uint8_t kind;
  std::uint8_t ignore_case;
  std::uint8_t whole_words;
  std::uint8_t ignore_accents;
  std::uint8_t ascii;
  std::array<std::uint8_t, 3> reserved;
  std::array<char, 24> algorithm;  // Its name, padded with zeros.
};

/// The options that came after version 1. A file has them only if one is set.
struct SavedRules {
  std::uint8_t normalize;
  std::uint8_t has_origins;
  std::uint8_t whole_lines;
  std::uint8_t line_end;
  std::uint8_t whole_hosts;
  std::uint8_t has_word_characters;
  std::uint8_t ignore_spacing;
  std::uint8_t ignore_punctuation;

  friend bool operator==(const SavedRules&, const SavedRules&) = default;
};

// A value's code in the file is its position here.
constexpr std::array kKinds = {MatchKind::longest, MatchKind::first, MatchKind::overlapping};
constexpr std::array kLineEnds = {LineEnd::none, LineEnd::lf, LineEnd::lf_or_crlf, LineEnd::nul};

template <class Values>
std::uint8_t code_of(const Values& values, typename Values::value_type value) {
  return static_cast<std::uint8_t>(std::ranges::find(values, value) - values.begin());
}

SavedRules rules_of(const matcher::Core& core) {
  const MatcherOptions& options = core.options();
  return {options.normalize,      core.has_origins(),
          options.whole_lines,    code_of(kLineEnds, options.line_end),
          options.whole_hosts,    !options.word_characters.empty(),
          options.ignore_spacing, options.ignore_punctuation};
}

/// The lowest that gives the same matches. `normalize` changes none unless some pattern has another spelling.
std::uint32_t version_of(const matcher::Core& core) {
  SavedRules rules = rules_of(core);
  rules.normalize = 0;
  return rules == SavedRules{} && !matcher::is_for_one_pattern(core.options().algorithm) ? 1 : kFormatVersion;
}

storage::Tag table_tag(std::size_t index) {
  char name[] = "table00";
  name[5] = static_cast<char>('0' + index / 10);
  name[6] = static_cast<char>('0' + index % 10);
  return name;
}

std::string write(const matcher::Core& core, storage::ContainerWriter writer) {
  const MatcherOptions& options = core.options();
  SavedOptions saved = {code_of(kKinds, options.kind),
                        options.ignore_case,
                        options.whole_words,
                        options.ignore_accents,
                        options.ascii,
                        {},
                        {}};
  std::ranges::copy(algorithm_name(options.algorithm), saved.algorithm.begin());
  writer.add("options", storage::bytes_of(saved));
  if (const SavedRules rules = rules_of(core); rules != SavedRules{})
    writer.add("rules", storage::bytes_of(rules));

  if (!options.word_characters.empty()) writer.add("wordchar", options.word_characters);

  matcher::TableWriter patterns;
  core.patterns().save(patterns);
  writer.add("offsets", patterns.parts()[0]);
  writer.add("patterns", patterns.parts()[1]);

  matcher::TableWriter engines;
  core.save(engines);
  for (std::size_t i = 0; i < engines.parts().size(); ++i)
    writer.add(table_tag(i), engines.parts()[i], kTableLayout);
  return writer.finish();
}

MatcherOptions read_options(const Container& file, const SavedRules& rules) {
  const auto saved = file.value<SavedOptions>("options");
  file.require(saved.kind < kKinds.size(), "its match kind is unknown");
  file.require(rules.line_end < kLineEnds.size(), "its line end is unknown");
  const std::string_view name(saved.algorithm.begin(), std::ranges::find(saved.algorithm, '\0'));
  return {kKinds[saved.kind],
          saved.ignore_case != 0,
          saved.whole_words != 0,
          saved.ignore_accents != 0,
          saved.ascii != 0,
          parse_algorithm(name),
          rules.normalize != 0,
          rules.whole_lines != 0,
          kLineEnds[rules.line_end],
          rules.whole_hosts != 0,
          rules.has_word_characters != 0 ? file.section("wordchar") : "",
          rules.ignore_spacing != 0,
          rules.ignore_punctuation != 0};
}

std::shared_ptr<const matcher::Core> read(const Container& file) {
  file.verify_all();
  const auto backing = std::make_shared<const Container>(file);
  std::vector<std::string_view> tables;
  while (file.unicode_version() == unicode::packed_version() &&
         file.has(table_tag(tables.size()), kTableLayout)) {
    tables.push_back(file.section(table_tag(tables.size())));
  }
  try {
    const auto rules = file.has("rules") ? file.value<SavedRules>("rules") : SavedRules{};
    const MatcherOptions options = read_options(file, rules);
    matcher::TableReader stable({file.section("offsets"), file.section("patterns")});
    matcher::TableReader tuned(tables);
    return std::make_shared<matcher::Core>(matcher::PatternSet(stable, options.whole_lines), options, backing,
                                           tables.empty() ? nullptr : &tuned, rules.has_origins != 0);
  } catch (const matcher::Inconsistent&) {
    file.fail("its tables contradict each other");
  } catch (const ArgumentError& error) {
    file.fail(error.what());
  }
}

}  // namespace

void Matcher::save(const std::filesystem::path& path) const {
  write(*core_,
        storage::ContainerWriter(path, FileKind::matcher, version_of(*core_), unicode::packed_version()));
}

std::string Matcher::to_bytes() const {
  return write(*core_,
               storage::ContainerWriter(FileKind::matcher, version_of(*core_), unicode::packed_version()));
}

Matcher Matcher::load(const std::filesystem::path& path, const LoadOptions& options) {
  return Matcher(read(Container::open(path, FileKind::matcher, kFormatVersion, options)));
}

Matcher Matcher::from_bytes(std::string_view bytes) {
  return Matcher(read(Container::from_bytes(bytes, FileKind::matcher, kFormatVersion)));
}

}  // namespace sennit
