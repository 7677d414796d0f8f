// What a text shares with the corpus. See passages.hpp.
#include <algorithm>
#include <optional>

#include "index/corpus.hpp"
#include "index/folding.hpp"
#include "index/matches.hpp"
#include "index/passages.hpp"
#include "index/token_bytes.hpp"
#include "sennit/index.hpp"
#include "threads/cancel.hpp"
#include "unicode/utf8.hpp"

namespace sennit {

using namespace detail;
using namespace detail::indexing;

namespace {

/// Marks the windows of a text that are in the corpus. The windows that start within one stride share a core,
/// so one search that misses the core in a shard rules them all out there.
class SharedWindows {
 public:
  SharedWindows(const Corpus& corpus, std::string_view text, std::size_t length,
                const IndexProgress& progress)
      : corpus_(corpus), text_(text), length_(length), starts_(text.size() / corpus.unit()) {
    constexpr std::size_t kWindowsAtOnce = 64 * kWindowsPerList;
    const std::size_t size = text.size() / corpus.unit();
    const std::size_t windows = size < length ? 0 : size + 1 - length;
    shards_.resize(windows / kWindowsPerList + 1);
    for (std::size_t begin = 0; begin < windows; begin += kWindowsAtOnce) {
      threads::check_cancelled();
      if (progress) progress(begin, size);
      search({begin, std::min(begin + kWindowsAtOnce, windows)});
    }
    for (std::vector<std::size_t>& shards : shards_) std::ranges::reverse(shards);
  }

  const BitVector& starts() const { return starts_; }
  /// The shards in which a copy of this window may start, in rising order.
  std::span<const std::size_t> shards_of(std::size_t window) const {
    return shards_[window / kWindowsPerList];
  }

 private:
  static constexpr std::size_t kWindowsPerList = 256;

  std::string_view symbols(std::size_t start, std::size_t count) const {
    return text_.substr(start * corpus_.unit(), count * corpus_.unit());
  }

  void search(Range windows) {
    const std::size_t stride = length_ / 4 + 1;
    std::vector<std::string_view> cores;
    for (std::size_t at = windows.begin; at < windows.end; at += stride)
      cores.push_back(symbols(at + stride - 1, length_ + 1 - stride));
    // A window that crosses a shard boundary may have its core in a later shard, so those go first.
    std::vector<std::size_t> earliest_base(cores.size(), SIZE_MAX);
    std::vector<std::string_view> open;
    for (std::size_t s = corpus_.shard_count(); s-- > 0;) {
      const std::vector<std::size_t> core_counts = count_matches(corpus_, {s, s + 1}, cores);
      const std::size_t reach = corpus_.base(s) + corpus_.shard(s).text_size() +
                                (corpus_.has_boundary_after(s) ? stride * corpus_.unit() : 0);
      open.clear();
      for (std::size_t core = 0; core < cores.size(); ++core) {
        if (core_counts[core] != 0) earliest_base[core] = corpus_.base(s);
        if (earliest_base[core] >= reach) continue;
        const std::size_t first = windows.begin + core * stride;
        for (std::size_t at = first; at < std::min(first + stride, windows.end); ++at) {
          std::vector<std::size_t>& shards = shards_[at / kWindowsPerList];
          if (shards.empty() || shards.back() != s) shards.push_back(s);
          if (!starts_[at]) open.push_back(symbols(at, length_));
        }
      }
      if (open.empty()) continue;
      const std::vector<std::size_t> counts = count_matches(corpus_, {s, s + 1}, open);
      for (std::size_t i = 0; i < open.size(); ++i)
        starts_.set((open[i].data() - text_.data()) / corpus_.unit(), counts[i] != 0);
    }
  }

  const Corpus& corpus_;
  std::string_view text_;
  std::size_t length_;
  BitVector starts_;
  std::vector<std::vector<std::size_t>> shards_;
};

/// The passages of a text that is as the index holds it. They start and end where is_edge holds.
std::vector<Passage> find_passages(const Corpus& corpus, std::string_view text, std::size_t length,
                                   const IndexProgress& progress,
                                   const std::function<bool(std::size_t)>& is_edge) {
  const std::size_t unit = corpus.unit();
  const std::size_t size = text.size() / unit;
  const SharedWindows windows(corpus, text, length, progress);
  const auto bytes = [=](Range range) { return text.substr(range.begin * unit, range.size() * unit); };
  const auto has_copy = [&](Range range) {
    return has_match_before(corpus, windows.shards_of(range.begin), bytes(range), SIZE_MAX);
  };
  std::vector<Passage> passages;
  for_each_run(windows.starts(), length, size, [&](Range run) {
    for (const Range passage : longest_passages(run, length, has_copy, std::cref(is_edge))) {
      const std::size_t first = first_match(corpus, windows.shards_of(passage.begin), bytes(passage));
      passages.push_back({passage.begin, passage.end, corpus.original_location(first)});
    }
    if (progress) progress(size, size);
  });
  return passages;
}

std::size_t covered_by(std::span<const Passage> passages) {
  std::size_t covered = 0;
  std::size_t covered_to = 0;
  for (const Passage& passage : passages)
    covered += passage.end - std::max(passage.start, std::exchange(covered_to, passage.end));
  return covered;
}

double share_of(std::size_t part, std::size_t whole) {
  return static_cast<double>(part) / static_cast<double>(std::max<std::size_t>(whole, 1));
}

Overlap overlap_of(std::vector<Passage> passages, std::size_t size) {
  const std::size_t covered = covered_by(passages);
  return {std::move(passages), covered, share_of(covered, size)};
}

Overlap folded_overlap(const Corpus& corpus, std::string_view text, std::size_t length,
                       const IndexProgress& progress) {
  const FoldOptions options = corpus.kind().fold_options();
  MarkingFolder folder(options);
  std::string folded;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t size = folded.size();
    folded.resize(size + rest.size() + MarkingFolder::kMostFoldedBytes);
    const auto [read, written] = folder.fold(rest, std::span(folded).subspan(size));
    folded.resize(size + written);
    rest.remove_prefix(read);
  }
  folder.finish();
  const Marks marks(folder.folded_words().data(), folded.size());
  const Marks original(folder.original_words().data(), text.size());

  IndexProgress report;
  if (progress)
    report = [&](std::size_t done, std::size_t) { progress(marks.cross(done, original), text.size()); };
  const auto is_edge = [&marks](std::size_t at) { return marks[at]; };
  Overlap overlap = overlap_of(find_passages(corpus, folded, length, report, is_edge), folded.size());
  for (Passage& passage : overlap.passages) {
    passage.start = marks.cross(passage.start, original);
    passage.end =
        end_of_match(options, marks.cross(passage.end - 1, original), marks.cross(passage.end, original),
                     [text](std::size_t at) { return unicode::decode(text, at); });
  }
  overlap.covered = covered_by(overlap.passages);
  return overlap;
}

}  // namespace

Overlap Index::overlap(std::string_view text, const PassageOptions& options) const {
  corpus_->kind().require_text("this query");
  const std::size_t length = checked_length(options);
  if (corpus_->kind().folds()) return folded_overlap(*corpus_, text, length, options.progress);
  const auto is_edge = [text](std::size_t at) { return unicode::is_character_edge(text, at); };
  return overlap_of(find_passages(*corpus_, text, length, options.progress, is_edge), text.size());
}

Overlap Index::overlap(Tokens text, const PassageOptions& options) const {
  corpus_->kind().require_tokens("this query");
  const std::size_t length = checked_length(options);
  const std::size_t size = text.ids.size();
  std::vector<Passage> passages;
  std::string bytes;
  // An id that the index cannot hold, such as a label of -100, is in no passage.
  for (std::size_t start = 0, end = 0; start < size; start = end + 1) {
    end = start + first_misfit(text.ids.part({start, size}), corpus_->unit());
    if (end - start < length) continue;
    encode_tokens(text.ids.part({start, end}), corpus_->unit(), bytes);
    IndexProgress report;
    if (options.progress)
      report = [&](std::size_t done, std::size_t) { options.progress(start + done, size); };
    for (const Passage& passage :
         find_passages(*corpus_, bytes, length, report, [](std::size_t) { return true; }))
      passages.push_back({start + passage.start, start + passage.end, passage.first});
  }
  return overlap_of(std::move(passages), size);
}

OverlapSummary::OverlapSummary(double min_coverage) : min_coverage_(min_coverage) {
  if (!(min_coverage >= 0 && min_coverage <= 1)) throw ArgumentError("min_coverage must be from 0 to 1");
}

bool OverlapSummary::add(const Overlap& overlap) {
  const bool is_contaminated = !overlap.passages.empty() && overlap.coverage >= min_coverage_;
  ++documents_;
  contaminated_ += is_contaminated ? 1 : 0;
  return is_contaminated;
}

double OverlapSummary::share() const noexcept {
  return share_of(contaminated_, documents_);
}

}  // namespace sennit
