// An index of any kind answers as its model does, also after compaction. With a damaged shard it
// is refused, or stays within its files.
#include "frame/files.hpp"
#include "index/folder.hpp"
#include "sennit/error.hpp"
#include "sennit/index.hpp"
#include "storage/container.hpp"
#include "support/index_model.hpp"
#include "support/test_data.hpp"

namespace sennit::fuzz::index_kinds_target {

using namespace detail;

namespace {

namespace fs = std::filesystem;

const Alphabet kLetters = {"a", "A", "s", "ß",    "É",    "\xCC\x81", " ",   "\n",
                           ",", "…", "ΐ", "\xE6", "\xA9", {'\0'},     "\xFF"};

/// For tokens each byte is repeated or shifted, so that ids match across their edges, and some are the
/// largest.
std::u32string symbols_of(std::string_view text, std::size_t token_bits) {
  std::u32string symbols = test::ModelText::widened(text);
  for (char32_t& symbol : symbols) {
    if (token_bits != 0) symbol = (symbol % 2 == 0 ? symbol << 24 : symbol * 0x01010101) >> (32 - token_bits);
  }
  return symbols;
}

void damage_a_shard(const fs::path& folder, Bytes& bytes) {
  indexing::Manifest manifest = indexing::Manifest::read(folder);
  indexing::ShardEntry& victim = manifest.shards[bytes.below(manifest.shards.size())];
  const std::string damaged =
      with_damaged_sections(test::read_file(indexing::shard_path(folder, victim.id)), bytes);
  indexing::FolderUpdate update(folder);
  victim = {update.new_shard_id(manifest.shards.size()),
            storage::Container::from_bytes(damaged, storage::FileKind::index_shard, indexing::kFormatVersion)
                .fingerprint()};
  test::write_file(indexing::shard_path(folder, victim.id), damaged);
  update.commit(manifest.shards, manifest.kind);
}

/// The sanitizers judge these.
template <class Pattern>
void ask_everything(const Index& index, Pattern pattern, std::size_t min_length) {
  index.continuations(pattern);
  index.documents(std::span<const Pattern>(&pattern, 1), {});
  index.overlap(pattern, {min_length});
  for (const Location& place : index.locate(pattern, {.limit = 20})) {
    index.note(place.document);
    if constexpr (std::is_same_v<Pattern, Tokens>) {
      index.read_tokens(place, 100);
    } else {
      index.character_offset(place);
      index.read(place, index.match_length(place, pattern));
    }
  }
  if (index.options().compressed) return;
  index.repeats({min_length});
  const auto drop = [](std::size_t, auto) {};
  std::is_same_v<Pattern, Tokens> ? index.dedup_tokens(drop, {min_length}) : index.dedup(drop, {min_length});
}

void check(Bytes& bytes) {
  static const test::ScratchFolder folder;
  IndexOptions options = {.shard_size = std::size_t{32} << bytes.below(4), .token_bits = 16 * bytes.below(3)};
  for (bool* flag :
       {&options.ignore_case, &options.ignore_accents, &options.ignore_spacing, &options.ignore_punctuation})
    *flag = options.token_bits == 0 && bytes.below(2) != 0;
  options.compressed = bytes.below(4) == 0;
  const std::size_t min_length = 1 + bytes.size(12);
  const Alphabet letters = bytes.alphabet(kLetters);
  std::vector<std::u32string> documents(bytes.between(1, 4));
  std::string all;
  IndexWriter writer(folder.path(), options);
  for (std::u32string& document : documents) {
    const std::string text = bytes.text(options.token_bits != 0 ? 10 : 24, letters);
    all += text;
    document = symbols_of(text, options.token_bits);
    options.token_bits != 0 ? writer.add(Tokens(document)) : writer.add(text);
    writer.set_note(text);
  }
  Index index = writer.commit();
  if (bytes.one_in(5)) index = Index::compact(folder.path(), {.shard_size = 2 * options.shard_size});

  const std::string pattern = bytes.excerpt(all, 30);
  const std::vector patterns = {symbols_of(pattern, options.token_bits),
                                symbols_of(bytes.excerpt(all, 3), options.token_bits)};
  const test::IndexCheck model(index, documents);
  for (const std::string_view wrong : {model.reading(), model.searching(patterns, min_length),
                                       options.compressed ? "" : model.repeating(min_length)})
    require(wrong.empty(), std::string(wrong) + " differs from the model");

  if (!bytes.one_in(4)) return;
  damage_a_shard(folder.path(), bytes);
  try {
    index = Index::open(folder.path());
    options.token_bits != 0 ? ask_everything(index, Tokens(patterns[0]), min_length)
                            : ask_everything(index, std::string_view(pattern), min_length);
    Index::compact(folder.path());
  } catch (const Error&) {
    return;
  }
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::index_kinds_target
