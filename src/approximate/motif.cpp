#include "sennit/motif.hpp"

#include "approximate/batches.hpp"
#include "approximate/motif/search.hpp"

namespace sennit {

using namespace detail;

std::vector<MotifMatch> find_motif(std::string_view sequence, std::string_view motif, std::size_t k,
                                   const MotifOptions& options) {
  const motif::Search search({&motif, 1}, k, options,
                             {.tuning = approximate::Tuning::for_one_text(sequence)});
  return approximate::all_matches<MotifMatch>(search, sequence);
}

MotifMatcher::MotifMatcher(std::span<const std::string_view> motifs, std::size_t k,
                           const MotifOptions& options)
    : search_(std::make_shared<motif::Search>(motifs, k, options)) {}

MotifMatcher::MotifMatcher(std::span<const std::string> motifs, std::size_t k, const MotifOptions& options)
    : MotifMatcher(std::vector<std::string_view>(motifs.begin(), motifs.end()), k, options) {}

MotifMatcher::MotifMatcher(std::initializer_list<std::string_view> motifs, std::size_t k,
                           const MotifOptions& options)
    : MotifMatcher(std::span(motifs.begin(), motifs.end()), k, options) {}

bool MotifMatcher::contains(std::string_view sequence) const {
  return approximate::has_match(*search_, sequence);
}

std::size_t MotifMatcher::count(std::string_view sequence) const {
  return approximate::count_matches(*search_, sequence);
}

std::vector<MotifMatch> MotifMatcher::find_all(std::string_view sequence) const {
  return approximate::all_matches<MotifMatch>(*search_, sequence);
}

void MotifMatcher::scan(std::string_view sequence,
                        const std::function<bool(std::span<const MotifMatch>)>& visit) const {
  search_->scan(sequence, visit);
}

std::size_t MotifMatcher::size() const noexcept {
  return search_->size();
}

}  // namespace sennit
