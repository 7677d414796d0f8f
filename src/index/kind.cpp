#include "index/kind.hpp"

#include <array>
#include <utility>

#include "index/token_bytes.hpp"
#include "sennit/error.hpp"

namespace sennit::detail::indexing {
namespace {

struct FoldFlag {
  const char* name;
  bool IndexOptions::* option;
};

constexpr std::array<FoldFlag, 4> kFoldFlags = {{{"ignore_case", &IndexOptions::ignore_case},
                                                 {"ignore_accents", &IndexOptions::ignore_accents},
                                                 {"ignore_spacing", &IndexOptions::ignore_spacing},
                                                 {"ignore_punctuation", &IndexOptions::ignore_punctuation}}};

}  // namespace

Kind Kind::of(const IndexOptions& options) {
  if (options.token_bits != 0 && options.token_bits != 16 && options.token_bits != 32)
    throw ArgumentError("token_bits must be 16 or 32, not " + std::to_string(options.token_bits));
  Kind kind = {options.token_bits == 0 ? 1 : options.token_bits / 8, 0, options.compressed};
  for (std::size_t bit = 0; bit < kFoldFlags.size(); ++bit) {
    if (!(options.*kFoldFlags[bit].option)) continue;
    kind.folding |= std::uint64_t{1} << bit;
    const std::string name = kFoldFlags[bit].name;
    if (kind.has_tokens()) throw ArgumentError(name + " does not go with tokens");
  }
  return kind;
}

Kind Kind::read(const storage::Container& file) {
  if (file.format_version() < 2) return {};
  file.verify("kind");
  const Kind kind = file.value<Kind>("kind");
  const bool is_text = kind.unit == 1 && kind.folding >> kFoldFlags.size() == 0;
  const bool is_tokens = (kind.unit == 2 || kind.unit == 4) && !kind.folds();
  file.require((is_text || is_tokens) && kind.compressed <= 1, "its options are unknown");
  return kind;
}

void Kind::write(storage::ContainerWriter& file) const {
  if (format_version() >= 2) file.add("kind", storage::bytes_of(*this));
}

FoldOptions Kind::fold_options() const {
  const IndexOptions options = applied_to({});
  return {.ignore_case = options.ignore_case,
          .ignore_accents = options.ignore_accents,
          .ignore_spacing = options.ignore_spacing,
          .ignore_punctuation = options.ignore_punctuation};
}

IndexOptions Kind::applied_to(IndexOptions options) const {
  options.token_bits = has_tokens() ? 8 * unit : 0;
  for (std::size_t bit = 0; bit < kFoldFlags.size(); ++bit)
    options.*kFoldFlags[bit].option = (folding >> bit & 1) != 0;
  options.compressed = compressed != 0;
  return options;
}

std::string Kind::describe() const {
  std::string text = compressed != 0 ? "compressed " : "";
  text += has_tokens() ? std::to_string(8 * unit) + "-bit tokens" : "text";
  const char* joint = " with ";
  for (std::size_t bit = 0; bit < kFoldFlags.size(); ++bit) {
    if ((folding >> bit & 1) != 0) text.append(std::exchange(joint, ", ")).append(kFoldFlags[bit].name);
  }
  return text;
}

void Kind::require_text(std::string_view call) const {
  if (has_tokens())
    throw ArgumentError(std::string(call) + " is for text, but the index holds " + describe());
}

void Kind::require_tokens(std::string_view call) const {
  if (!has_tokens()) throw ArgumentError(std::string(call) + " is for tokens, but the index holds text");
}

void Kind::require_uncompressed(std::string_view call) const {
  if (compressed != 0)
    throw ArgumentError(std::string(call) +
                        " does not work on a compressed index; build one without that option");
}

std::string_view as_indexed(const Kind& kind, std::string_view pattern, std::string& scratch) {
  kind.require_text("this query");
  if (!kind.folds() || pattern.empty()) return pattern;
  scratch = fold(pattern, kind.fold_options());
  return scratch.empty() ? kNowhere : scratch;
}

std::string_view as_indexed(const Kind& kind, Tokens pattern, std::string& scratch) {
  kind.require_tokens("this query");
  if (first_misfit(pattern.ids, kind.unit) != pattern.ids.size()) return kNowhere;
  encode_tokens(pattern.ids, kind.unit, scratch);
  return scratch;
}

}  // namespace sennit::detail::indexing
