// Compaction reads each run of small shards back into a builder, and keeps the other shards as they are.
// Documents keep their numbers, so only neighbours can merge.
#include <algorithm>

#include "index/builder.hpp"
#include "index/corpus.hpp"
#include "sennit/index.hpp"

namespace sennit {

using namespace detail;
using namespace detail::indexing;

namespace {

struct CompactionPlan {
  std::vector<Range> runs;
  std::size_t shards_saved = 0;
  std::size_t bytes = 0;
};

CompactionPlan plan_compaction(const Corpus& corpus, const IndexOptions& options) {
  // The tables of a piece take the room of about so much text.
  constexpr std::size_t kBytesPerPiece = 2;
  const std::size_t capacity = shard_capacity(corpus.kind(), options);
  const auto load = [&](std::size_t s) -> std::size_t {
    const Shard& shard = corpus.shard(s);
    const std::size_t text =
        std::max(shard.text_size(), corpus.original().shard(s).text_size()) + shard.unit();
    if (capacity == options.shard_size) return text;
    const std::size_t names = shard.file().section("sources").size() + shard.file().section("names").size();
    return text + kBytesPerPiece * shard.header().pieces + names / 2;
  };
  CompactionPlan plan;
  for (Range run; run.begin < corpus.shard_count(); run.begin = ++run.end) {
    std::size_t total = 0;
    // Sorting a fuller shard again would gain too little.
    for (; run.end < corpus.shard_count() && load(run.end) < capacity - capacity / 4; ++run.end)
      total += load(run.end);
    const std::size_t needed = (total + capacity - 1) / capacity;
    if (needed >= run.size()) continue;
    plan.runs.push_back(run);
    plan.shards_saved += run.size() - needed;
    for (std::size_t s = run.begin; s < run.end; ++s) plan.bytes += corpus.original().shard(s).content_size();
  }
  return plan;
}

void copy_documents(const Shard& shard, Builder& builder) {
  constexpr std::size_t kBytesAtOnce = std::size_t{1} << 16;
  // Or else damage would get a new checksum.
  shard.verify_documents();
  const Shard original = shard.original();
  std::string scratch;
  for (std::size_t number = 0; number < shard.header().pieces; ++number) {
    if (number != 0 || shard.header().continues == 0) {
      builder.start(shard.source(number));
    } else if (!builder.has_document()) {
      builder.start(shard.source(number), shard.fold_state());
    }
    const Range piece = original.piece(number);
    for (std::size_t at = piece.begin; at < piece.end; at += kBytesAtOnce)
      builder.extend(original.view({at, std::min(piece.end, at + kBytesAtOnce)}, scratch));
    builder.set_note(shard.note(number));
  }
}

}  // namespace

Index Index::compact(const std::filesystem::path& folder, const IndexOptions& options,
                     const IndexProgress& progress) {
  // Checked first, so that a mistyped folder is not created.
  Manifest::read(folder);
  IndexOptions appending = options;
  appending.append = true;
  Builder builder(folder, appending);
  // Shards are mapped one at a time from here on, so that the pages of each are let go once it is read.
  const CompactionPlan plan = plan_compaction(Corpus(folder), options);
  if (plan.runs.empty()) return open(folder);
  const std::vector<ShardEntry> shards = Manifest::read(folder).shards;

  builder.forget_shards();
  std::size_t s = 0;
  std::size_t done = 0;
  for (const Range run : plan.runs) {
    for (; s < run.begin; ++s) builder.keep(shards[s]);
    for (; s < run.end; ++s) {
      const Shard shard(shard_path(folder, shards[s].id));
      copy_documents(shard, builder);
      done += shard.original().content_size();
      if (progress) progress(done, plan.bytes);
    }
  }
  for (; s < shards.size(); ++s) builder.keep(shards[s]);
  return builder.commit();
}

bool Index::should_compact(const IndexOptions& options) const {
  // Fewer cost a query only a few microseconds.
  constexpr std::size_t kLeastSaved = 8;
  const std::size_t saved = plan_compaction(*corpus_, options).shards_saved;
  return saved >= kLeastSaved && 2 * saved >= corpus_->shard_count();
}

}  // namespace sennit
