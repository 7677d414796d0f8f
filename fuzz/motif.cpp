// Motifs with every option, and primer pairs, against the definitions.
#include "approximate/batches.hpp"
#include "approximate/motif/search.hpp"
#include "frame/fuzz.hpp"
#include "motif/oracle.hpp"

namespace sennit::fuzz::motif_target {
namespace {

const Alphabet kNucleotideCodes = {"A", "T", "c", "G", "u", "R", "N", "I"};
const Alphabet kAminoAcidCodes = {"D", "n", "L", "I", "K", "B", "J", "x", "*"};

void check(Bytes& bytes) {
  MotifOptions options = {.all_ends = bytes.flag(), .substitutions_only = bytes.below(3) == 1};
  options.protein = bytes.below(3) == 1;
  options.both_strands = !options.protein && bytes.flag();
  options.circular = bytes.below(3) == 1;
  options.anchor = options.circular ? Anchor::none : static_cast<Anchor>(bytes.below(3));
  options.threads = bytes.below(4) == 1 ? 2 : 1;
  const std::size_t slice_bytes = 1 + bytes.size(100);
  const std::size_t k = bytes.size(4);
  const std::size_t max_length = bytes.size(100);
  Alphabet letters = bytes.alphabet(options.protein ? kAminoAcidCodes : kNucleotideCodes);
  std::vector<std::string> motifs(bytes.between(1, 3));
  for (std::string& motif : motifs) {
    motif = bytes.text(10, letters);
    while (motif.size() <= k) motif += bytes.pick(letters);
  }
  if (bytes.flag()) letters.insert(letters.end(), {"\n", "-"});
  const std::string made = bytes.text(200, letters);
  // In a block of its own size, so that the sanitizer sees a read past its end.
  const std::vector<char> exact(made.begin(), made.end());
  const std::string_view text(exact.data(), exact.size());

  const detail::motif::Search search(std::vector<std::string_view>(motifs.begin(), motifs.end()), k, options,
                                     {.slice_bytes = slice_bytes});
  require(detail::approximate::all_matches<MotifMatch>(search, text) ==
              test::naive_motifs(text, motifs, k, options),
          "the matches are not the table's");
  if (options.protein || !options.substitutions_only) return;

  // Products may be as many as the bases squared.
  const std::string_view head = text.substr(0, 60);
  const std::vector<PrimerPair> pairs = {{motifs.front(), test::naive_reverse_complement(motifs.back())},
                                         {motifs.back(), motifs.front()}};
  AmpliconOptions limits = {.circular = options.circular};
  if (max_length > 0) limits.max_length = max_length;
  require(AmpliconMatcher(pairs, k, limits).find_all(head) == test::naive_amplicons(head, pairs, k, limits),
          "the products are not those of the definition");
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::motif_target
