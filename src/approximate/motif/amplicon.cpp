// One search finds every primer on both strands; pair i is the motifs 2i and 2i + 1. A site on '+' then opens
// a product with each site of the other primer on '-' that lies downstream of it.
#include "sennit/amplicon.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "approximate/batches.hpp"
#include "approximate/motif/codes.hpp"
#include "sennit/error.hpp"
#include "threads/cancel.hpp"

namespace sennit {

using namespace detail;

namespace {

using AmpliconVisitor = std::function<bool(std::span<const Amplicon>)>;

std::vector<std::string> checked_primers(std::span<const PrimerPair> pairs, std::size_t k) {
  std::vector<std::string> primers;
  for (std::size_t id = 0; id < pairs.size(); ++id) {
    primers.push_back(motif::checked_motif(pairs[id].forward, k, false, "the forward primer of pair", id));
    primers.push_back(motif::checked_motif(pairs[id].reverse, k, false, "the reverse primer of pair", id));
  }
  return primers;
}

/// Turns the sites of one sequence at a time into products. These may be as many as the sites squared, so
/// they are handed over as they come.
class SitePairing {
 public:
  SitePairing(const AmpliconOptions& options, const AmpliconVisitor& visit)
      : max_length_(options.max_length.value_or(std::numeric_limits<std::size_t>::max())), visit_(visit) {}

  /// `sites` are ordered by start. `period` is the length of a circle, or 0. Returns false to stop.
  bool pair_up(std::span<const MotifMatch> sites, std::size_t period) {
    closers_.clear();
    for (const MotifMatch& site : sites) {
      if (site.strand == '+') continue;
      closers_.push_back(site);
      if (period != 0)
        closers_.push_back({site.start + period, site.end + period, site.distance, '-', site.id});
    }
    std::ranges::sort(closers_, {}, primer_and_start);
    const std::size_t longest = period != 0 ? std::min(period, max_length_) : max_length_;

    for (std::size_t i = 0; i < sites.size();) {
      const std::ptrdiff_t first = std::ssize(products_);
      for (const std::size_t start = sites[i].start; i < sites.size() && sites[i].start == start; ++i) {
        if (sites[i].strand == '+') add_products(sites[i], longest);
      }
      std::sort(products_.begin() + first, products_.end(), [](const Amplicon& a, const Amplicon& b) {
        return std::tie(a.end, a.id, a.strand) < std::tie(b.end, b.id, b.strand);
      });
      poll_.advance(16 * (1 + products_.size() - first));
      if (products_.size() >= kBatchProducts && !flush()) return false;
    }
    return true;
  }

  bool flush() {
    const bool goes_on = products_.empty() || visit_(products_);
    products_.clear();
    return goes_on;
  }

 private:
  /// Enough to repay a call, and few enough to stay in the cache.
  static constexpr std::size_t kBatchProducts = 1024;

  static std::pair<std::size_t, std::size_t> primer_and_start(const MotifMatch& site) {
    return {site.id, site.start};
  }

  void add_products(const MotifMatch& opener, std::size_t longest) {
    const std::size_t partner = opener.id ^ 1;
    const bool is_forward = opener.id % 2 == 0;
    for (auto closer =
             std::ranges::lower_bound(closers_, std::pair(partner, opener.end), {}, primer_and_start);
         closer != closers_.end() && closer->id == partner && closer->end - opener.start <= longest;
         ++closer) {
      products_.push_back({opener.start, closer->end, (is_forward ? opener : *closer).distance,
                           (is_forward ? *closer : opener).distance, is_forward ? '+' : '-', opener.id / 2});
    }
  }

  std::size_t max_length_;
  const AmpliconVisitor& visit_;
  std::vector<MotifMatch> closers_;
  std::vector<Amplicon> products_;
  threads::CancelPoll poll_;
};

/// Where the sequence that holds `at` starts.
std::size_t start_of_sequence(std::string_view text, std::size_t at) {
  return text.substr(0, at).rfind('\n') + 1;
}

}  // namespace

AmpliconMatcher::AmpliconMatcher(std::span<const PrimerPair> pairs, std::size_t k,
                                 const AmpliconOptions& options)
    : primers_(checked_primers(pairs, k), k,
               {.both_strands = true,
                .substitutions_only = true,
                .circular = options.circular,
                .threads = options.threads}),
      options_(options) {}

AmpliconMatcher::AmpliconMatcher(std::initializer_list<PrimerPair> pairs, std::size_t k,
                                 const AmpliconOptions& options)
    : AmpliconMatcher(std::span(pairs.begin(), pairs.end()), k, options) {}

bool AmpliconMatcher::contains(std::string_view sequence) const {
  return approximate::has_match(*this, sequence);
}

std::size_t AmpliconMatcher::count(std::string_view sequence) const {
  return approximate::count_matches(*this, sequence);
}

std::vector<Amplicon> AmpliconMatcher::find_all(std::string_view sequence) const {
  return approximate::all_matches<Amplicon>(*this, sequence);
}

void AmpliconMatcher::scan(std::string_view sequence, const AmpliconVisitor& visit) const {
  std::vector<MotifMatch> sites = primers_.find_all(sequence);
  if (!std::ranges::is_sorted(sites, {}, &MotifMatch::start)) {
    threads::CancelPoll poll;
    std::ranges::sort(sites, threads::polling(poll, std::less()), &MotifMatch::start);
  }
  SitePairing pairing(options_, visit);
  for (auto first = sites.begin(), last = first; first != sites.end(); first = last) {
    const std::size_t end = std::min(sequence.find('\n', first->start), sequence.size());
    last = std::find_if(first, sites.end(), [end](const MotifMatch& site) { return site.start > end; });
    const std::size_t period = options_.circular ? end - start_of_sequence(sequence, first->start) : 0;
    if (!pairing.pair_up({first, last}, period)) return;
  }
  pairing.flush();
}

std::size_t AmpliconMatcher::size() const noexcept {
  return primers_.size() / 2;
}

std::string amplicon_sequence(std::string_view sequence, const Amplicon& amplicon) {
  const auto refuse = [] { throw ArgumentError("the amplicon does not lie in the sequence"); };
  if (amplicon.start >= sequence.size() || amplicon.end < amplicon.start) refuse();
  const std::size_t length = amplicon.end - amplicon.start;
  const std::string_view span = sequence.substr(amplicon.start, length);
  std::string bases(span.substr(0, span.find('\n')));
  if (const std::size_t wrapped = length - bases.size(); wrapped > 0) {
    const std::size_t origin = start_of_sequence(sequence, amplicon.start);
    if (wrapped > amplicon.start - origin) refuse();
    bases += sequence.substr(origin, wrapped);
  }
  if (amplicon.strand == '-') return motif::reverse_complement(bases);
  return bases;
}

}  // namespace sennit
