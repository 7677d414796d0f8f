// In silico PCR: the stretches of DNA that a pair of primers would amplify.
//
// Primers are written from 5' to 3', and match as the motifs of motif.hpp do, each with up to k mismatches. A
// product starts with one primer of a pair, and ends with the reverse complement of the other. The two do not
// overlap. A line feed parts sequences, so that many can be searched in one call.
#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sennit/motif.hpp"

namespace sennit {

struct PrimerPair {
  std::string forward;
  std::string reverse;
};

struct AmpliconOptions {
  /// The most bases in a product, with its primers.
  std::optional<std::size_t> max_length = {};
  /// As in MotifOptions: a product starts within its sequence, may end past its end, and is no longer than
  /// it.
  bool circular = false;
  /// They share a long text. 0 means every core.
  std::size_t threads = 1;
};

/// [start, end) holds both primers, and counts from the start of the sequence as it was given.
struct Amplicon {
  std::size_t start;
  std::size_t end;
  std::size_t forward_distance = 0;
  std::size_t reverse_distance = 0;
  char strand = '+';  ///< '+' if the forward primer is at the start, and '-' if the reverse one is.
  std::size_t id = 0;

  friend bool operator==(const Amplicon&, const Amplicon&) = default;
};

/// An immutable list of primer pairs, prepared for search. Copies are cheap; threads may share one.
class AmpliconMatcher {
 public:
  /// Throws ArgumentError, naming its pair's index, for a primer of at most k codes or with a byte that is no
  /// code.
  explicit AmpliconMatcher(std::span<const PrimerPair> pairs, std::size_t k = 0,
                           const AmpliconOptions& options = {});
  AmpliconMatcher(std::initializer_list<PrimerPair> pairs, std::size_t k = 0,
                  const AmpliconOptions& options = {});

  bool contains(std::string_view sequence) const;
  std::size_t count(std::string_view sequence) const;
  /// Every product of every pair, ordered by start, end, id, and then '+' before '-'.
  std::vector<Amplicon> find_all(std::string_view sequence) const;
  /// Hands find_all's products to `visit` in batches, until it returns false.
  void scan(std::string_view sequence, const std::function<bool(std::span<const Amplicon>)>& visit) const;

  /// The number of pairs.
  std::size_t size() const noexcept;

 private:
  MotifMatcher primers_;
  AmpliconOptions options_;
};

/// The bases of a product that was found in `sequence`, from its forward primer to its reverse one: on '-',
/// the reverse complement. Case is kept. Throws ArgumentError if the product does not lie in the sequence.
std::string amplicon_sequence(std::string_view sequence, const Amplicon& amplicon);

}  // namespace sennit
