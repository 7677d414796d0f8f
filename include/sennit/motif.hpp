// DNA, RNA and protein motifs in IUPAC codes, with up to k errors, by the rules of approximate.hpp. With
// k = 0 every occurrence is a match.
//
// Case is ignored and U is T. A code in the sequence matches a code of the motif that allows all its bases:
// R matches R, D, V and N, and N matches only N. Any other byte matches nothing. In a motif, I (inosine) is
// N. A line feed parts sequences, so that many can be searched in one call.
#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sennit {

namespace detail::motif {
class Search;
}  // namespace detail::motif

enum class Anchor { none, start, end };

struct MotifOptions {
  /// Also searches for each motif's reverse complement.
  bool both_strands = false;
  bool all_ends = false;
  bool substitutions_only = false;
  /// A match must start or end where its strand does: on '-', `start` is the end of the sequence as given.
  /// Each sequence then has at most one site for a motif and a strand: the closest, and of those the longest.
  Anchor anchor = Anchor::none;
  /// Each sequence is a circle. A match starts within it, may end past its end, and is no longer than it.
  /// Excludes `anchor`.
  bool circular = false;
  /// The letters are amino acids, and `*` is a stop. B is D or N, Z is E or Q, J is I or L, and X is any
  /// letter. Excludes `both_strands`.
  bool protein = false;
  /// They share a long text. 0 means every core.
  std::size_t threads = 1;
};

/// On either strand, [start, end) counts from the start of the sequence as it was given.
struct MotifMatch {
  std::size_t start;
  std::size_t end;
  std::size_t distance;
  char strand = '+';  ///< '-' for a match of the reverse complement.
  std::size_t id = 0;

  friend bool operator==(const MotifMatch&, const MotifMatch&) = default;
};

/// The matches of MotifMatcher::find_all, with only the preparation that this sequence repays.
std::vector<MotifMatch> find_motif(std::string_view sequence, std::string_view motif, std::size_t k = 0,
                                   const MotifOptions& options = {});

/// An immutable list of motifs, prepared for search. Copies are cheap; threads may share one.
class MotifMatcher {
 public:
  /// Throws ArgumentError, naming its index, for a motif of at most k codes or with a byte that is no code,
  /// and for options that exclude each other.
  explicit MotifMatcher(std::span<const std::string_view> motifs, std::size_t k = 0,
                        const MotifOptions& options = {});
  explicit MotifMatcher(std::span<const std::string> motifs, std::size_t k = 0,
                        const MotifOptions& options = {});
  MotifMatcher(std::initializer_list<std::string_view> motifs, std::size_t k = 0,
               const MotifOptions& options = {});

  bool contains(std::string_view sequence) const;
  std::size_t count(std::string_view sequence) const;
  /// Ordered by end, start, id, and then '+' before '-'.
  std::vector<MotifMatch> find_all(std::string_view sequence) const;
  /// Hands find_all's matches to `visit` in batches, until it returns false.
  void scan(std::string_view sequence, const std::function<bool(std::span<const MotifMatch>)>& visit) const;

  /// The number of motifs.
  std::size_t size() const noexcept;

 private:
  std::shared_ptr<const detail::motif::Search> search_;
};

}  // namespace sennit
