// Equal windows are neighbours in a suffix array. Merging the suffix arrays of all shards by their windows
// brings each group of equal ones together, and needs no memory that grows with the corpus. The windows
// that cross a shard boundary are sorted on the spot and merged in too.
//
// A heap's comparisons grow with the log of the number of shards. So with more than a few, the merge only
// cuts all arrays at one window, a few ranks on, and a hash table groups the windows up to there.
#include "index/later_copies.hpp"

#include <algorithm>
#include <bit>
#include <deque>
#include <optional>

#include "index/token_bytes.hpp"
#include "sennit/error.hpp"
#include "sennit/suffix_array.hpp"
#include "shared/string_set.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::indexing {
namespace {

/// The windows of one text, in sorted order.
class WindowStream {
 public:
  WindowStream(const Shard& shard, std::size_t base, std::size_t length)
      : shard_(&shard),
        text_(shard.text()),
        size_(shard.suffixes().size()),
        base_(base),
        length_(length),
        unit_bits_(std::countr_zero(shard.unit())) {}

  WindowStream(const Corpus& corpus, Range boundary, std::size_t length)
      : text_(corpus.view(boundary, boundary_text_)),
        boundary_suffixes_(suffix_array(text_)),
        size_(text_.size() / corpus.unit()),
        base_(boundary.begin),
        length_(length),
        unit_bits_(std::countr_zero(corpus.unit())) {
    std::erase_if(boundary_suffixes_, [&](std::size_t start) { return start % corpus.unit() != 0; });
  }

  /// Returns false after the last window.
  bool advance() {
    for (threads::CancelPoll poll; rank_ < size_; poll.advance(16)) {
      prefetch(std::min(rank_ + kAhead, size_ - 1));
      start_ = start_of(rank_++);
      if (is_whole()) return true;
    }
    return false;
  }

  std::string_view window() const { return {text_.data() + start_, length_}; }
  /// In symbols.
  std::size_t position() const { return (base_ + start_) >> unit_bits_; }
  std::size_t suffixes_passed() const { return rank_; }
  std::size_t suffixes_left() const { return size_ - rank_; }
  /// The start of the suffix that is so many ranks on, which is fewer than are left.
  std::string_view peek(std::size_t ranks) const { return text_.substr(start_of(rank_ + ranks), length_); }

 private:
  static constexpr std::size_t kAhead = 16;

  [[gnu::always_inline]] void prefetch(std::size_t rank) const {
    const char* window = text_.data() + start_of(rank);
    __builtin_prefetch(window);
    __builtin_prefetch(window + std::min<std::size_t>(length_ - 1, 64));
  }

  std::size_t start_of(std::size_t rank) const {
    return shard_ != nullptr ? shard_->suffix(rank) : boundary_suffixes_[rank];
  }

  bool is_whole() const {
    // Up to here, looking for a separator is quicker than looking the piece up.
    constexpr std::size_t kLongestScan = 1024;
    if (length_ > text_.size() - start_) return false;
    if (shard_ == nullptr) return true;
    if (length_ <= kLongestScan) {
      if (!shard_->has_separator(window())) return true;
      if (shard_->header().separator_in_pieces == 0) return false;
    }
    return shard_->is_in_one_piece(start_, length_);
  }

  const Shard* shard_ = nullptr;
  std::string boundary_text_;
  std::string_view text_;
  std::vector<std::uint32_t> boundary_suffixes_;
  std::size_t size_;
  std::size_t base_;
  std::size_t length_;
  int unit_bits_;
  std::size_t rank_ = 0;
  std::size_t start_ = 0;
};

/// The positions of one window, which arrive in any order.
class Group {
 public:
  /// `firsts`, if given, gets the first position of each group of several, and perhaps other positions of it.
  Group(BitVector& copies, BitVector* firsts, std::size_t distance)
      : copies_(copies), firsts_(firsts), distance_(distance) {}

  std::size_t first() const { return first_; }

  void restart(std::size_t position) {
    first_ = position;
    near_first_.assign(1, position);
  }

  void add(std::size_t position) {
    const std::size_t later = std::max(first_, position);
    first_ = std::min(first_, position);
    if (firsts_ != nullptr) firsts_->set(first_);
    if (distance_ == 1) return copies_.set(later);
    near_first_.push_back(position);
    std::ranges::push_heap(near_first_);
    for (; near_first_.front() - first_ >= distance_; near_first_.pop_back()) {
      copies_.set(near_first_.front());
      std::ranges::pop_heap(near_first_);
    }
  }

 private:
  BitVector& copies_;
  BitVector* firsts_;
  std::size_t distance_;
  std::size_t first_ = 0;
  /// A heap of the positions that are not copies, unless an earlier first turns up.
  std::vector<std::size_t> near_first_;
};

/// Restores a heap, least window on top, in which only the top is out of place.
void sift_down(std::vector<WindowStream*>& heap) {
  for (std::size_t at = 0, child = 1; child < heap.size(); at = child, child = 2 * at + 1) {
    child += child + 1 < heap.size() && heap[child + 1]->window() < heap[child]->window();
    if (heap[at]->window() <= heap[child]->window()) return;
    std::swap(heap[at], heap[child]);
  }
}

/// Both merges take streams that are at their first windows, and call tick() for each window.
template <class Tick>
void merge_by_heap(std::vector<WindowStream*> heap, Group& group, Tick tick) {
  std::ranges::sort(heap, {}, &WindowStream::window);
  std::string_view previous;
  for (; !heap.empty(); sift_down(heap)) {
    tick();
    WindowStream& least = *heap.front();
    if (least.window() == previous) {
      group.add(least.position());
    } else {
      group.restart(least.position());
    }
    previous = least.window();
    if (least.advance()) continue;
    heap.front() = heap.back();
    heap.pop_back();
  }
}

/// The first position of each window of one round. A slot has only a window's number and a few bits of its
/// hash, so that the table stays in the cache while the text passes through it.
class FirstPositions {
 public:
  static constexpr unsigned kNumberBits = 20;

  /// Fewer than 2^kNumberBits.
  explicit FirstPositions(std::size_t most_windows)
      : slots_(2 * most_windows + 1), entries_(most_windows + 1) {}

  void next_round() {
    for (; size_ != 0; --size_) slots_[entries_[size_].slot] = 0;
  }

  /// A new window has SIZE_MAX.
  std::size_t& operator[](std::string_view window) {
    const std::uint64_t hash = hash_bytes(window, seed_);
    const std::uint32_t tag = static_cast<std::uint32_t>(hash) << kNumberBits;
    const std::size_t slot = linear_probe(home_slot(hash, slots_.size()), slots_.size(), [&](std::size_t at) {
      const std::uint32_t number = slots_[at] ^ tag;
      return slots_[at] == 0 || (number >> kNumberBits == 0 &&
                                 window == std::string_view(entries_[number].window, window.size()));
    });
    if (slots_[slot] != 0) return entries_[slots_[slot] ^ tag].first;
    if (++size_ == entries_.size()) throw FormatError("the index is damaged: its suffixes are out of order");
    slots_[slot] = tag | size_;
    entries_[size_] = {window.data(), SIZE_MAX, slot};
    return entries_[size_].first;
  }

 private:
  struct Entry {
    const char* window;
    std::size_t first;
    std::size_t slot;
  };

  std::vector<std::uint32_t> slots_;
  /// Numbered from 1.
  std::vector<Entry> entries_;
  std::uint32_t size_ = 0;
  std::uint64_t seed_ = seed_of_the_process();
};

// Enough to pay for a visit to each stream, and few enough that the table stays in the cache.
constexpr std::size_t kRanksPerRound = 64;
// A round visits every stream, although in the worst case only one moves on.
constexpr Range kShardsForHashing = {4, 4096};
static_assert(2 * kShardsForHashing.end * (kRanksPerRound + 2) >> FirstPositions::kNumberBits == 0);

/// The streams are in order of position, so the first one that has a window has its first position.
template <class Tick>
void merge_by_hashing(std::vector<WindowStream*> streams, Group& group, Tick tick) {
  std::size_t most_windows = 0;
  for (const WindowStream* stream : streams)
    most_windows += std::min(stream->suffixes_left(), kRanksPerRound) + 2;
  FirstPositions firsts(most_windows);
  while (!streams.empty()) {
    firsts.next_round();
    std::optional<std::string_view> last;
    for (const WindowStream* stream : streams) {
      if (stream->suffixes_left() <= kRanksPerRound) continue;
      const std::string_view ahead = stream->peek(kRanksPerRound);
      if (!last || ahead < *last) last = std::max(ahead, stream->window());
    }
    for (WindowStream*& stream : streams) {
      while (stream != nullptr && (!last || stream->window() <= *last)) {
        const std::string_view window = stream->window();
        std::size_t& first = firsts[window];
        group.restart(std::min(first, stream->position()));
        if (first != SIZE_MAX) group.add(stream->position());
        for (tick(); stream != nullptr; tick()) {
          if (!stream->advance()) stream = nullptr;
          if (stream == nullptr || stream->window() != window) break;
          group.add(stream->position());
        }
        first = group.first();
      }
    }
    std::erase(streams, nullptr);
  }
}

}  // namespace

BitVector find_later_copies(const Corpus& corpus, std::size_t length, std::size_t distance,
                            const IndexProgress& progress, BitVector* repeated) {
  constexpr std::size_t kReportEvery = std::size_t{1} << 18;
  // A hash reads the whole window, where a comparison stops at the first difference.
  constexpr std::size_t kLongestHashed = 1024;
  const std::size_t bytes = length * corpus.unit();
  std::deque<WindowStream> streams;
  std::size_t suffixes = 0;
  for (std::size_t s = 0; s < corpus.shard_count(); ++s) {
    suffixes += streams.emplace_back(corpus.shard(s), corpus.base(s), bytes).suffixes_left();
    if (const Range boundary = corpus.around_boundary(s, bytes); boundary.size() != 0)
      streams.emplace_back(corpus, boundary, bytes);
  }
  std::vector<WindowStream*> started;
  for (WindowStream& stream : streams) {
    if (stream.advance()) started.push_back(&stream);
  }

  BitVector copies(corpus.end() / corpus.unit());
  if (repeated != nullptr) *repeated = copies;
  Group group(copies, repeated, distance);
  threads::CancelPoll poll;
  std::size_t windows = 0;
  const auto tick = [&] {
    poll.advance(bytes);
    if (windows++ % kReportEvery != 0 || !progress) return;
    std::size_t done = 0;
    for (const WindowStream& stream : streams) done += stream.suffixes_passed();
    const double share = std::min(1.0, static_cast<double>(done) / static_cast<double>(suffixes));
    progress(static_cast<std::size_t>(share * static_cast<double>(corpus.stats().bytes)),
             corpus.stats().bytes);
  };
  const std::size_t shards = corpus.shard_count();
  if (bytes <= kLongestHashed && shards >= kShardsForHashing.begin && shards < kShardsForHashing.end) {
    merge_by_hashing(std::move(started), group, tick);
  } else {
    merge_by_heap(std::move(started), group, tick);
  }
  for (std::size_t w = 0; repeated != nullptr && w < copies.word_count(); ++w)
    repeated->word(w) |= copies.word(w);
  return copies;
}

}  // namespace sennit::detail::indexing
