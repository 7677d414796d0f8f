// Motifs and primer pairs.
#include "sennit/motif.hpp"

#include "approximate/common.hpp"
#include "sennit/amplicon.hpp"
#include "sennit/error.hpp"

namespace sennit::python {

/// Motifs are searched in bytes, so a str beyond ASCII would have its errors miscounted.
static Text read_sequence(nb::handle object) {
  Text text(object, "sequence");
  if (!text.units().is_utf8) throw ArgumentError("the sequence holds a character that is not ASCII");
  return text;
}

/// An AmpliconMatcher that is made from one column, in which each forward primer is followed by its reverse.
struct PairedPrimers : AmpliconMatcher {
  PairedPrimers(std::span<const std::string_view> primers, std::size_t k, const AmpliconOptions& options)
      : AmpliconMatcher(pairs_of(primers), k, options) {}

  static std::vector<PrimerPair> pairs_of(std::span<const std::string_view> primers) {
    std::vector<PrimerPair> pairs;
    for (std::size_t i = 0; i < primers.size(); i += 2)
      pairs.push_back({std::string(primers[i]), std::string(primers[i + 1])});
    return pairs;
  }
};

template <>
Text Prepared<MotifMatcher>::accept(nb::handle text) const {
  return read_sequence(text);
}

template <>
Text Prepared<PairedPrimers>::accept(nb::handle text) const {
  return read_sequence(text);
}

namespace {

using PyMotifMatcher = Prepared<MotifMatcher>;
using PyAmpliconMatcher = Prepared<PairedPrimers>;

const Names<Anchor> kAnchors = {{"none", Anchor::none}, {"start", Anchor::start}, {"end", Anchor::end}};

NamedTuple motif_match_type;
NamedTuple amplicon_type;

nb::object strand_text(const char& strand) {
  return make_text({&strand, 1}, TextKind::str);
}

nb::object motif_list(const std::vector<MotifMatch>& matches) {
  return to_list(matches, [](const MotifMatch& match) {
    return motif_match_type(match.start, match.end, match.distance, strand_text(match.strand), match.id);
  });
}

nb::object find_motif_once(nb::handle sequence_object, nb::handle motif_object, nb::handle k,
                           bool both_strands, bool all_ends, bool substitutions_only, nb::handle anchor,
                           bool circular, bool protein, nb::handle threads) {
  const Text sequence = read_sequence(sequence_object);
  const Text motif = read_characters(motif_object, "motif");
  const MotifOptions options = {
      both_strands, all_ends, substitutions_only,         parse_name(kAnchors, anchor, "anchor"),
      circular,     protein,  to_size(threads, "threads")};
  return motif_list(
      search_in(sequence, motif.size(), [&, sought = motif.bytes(), errors = to_size(k, "k")](auto bytes) {
        return find_motif(bytes, sought, errors, options);
      }));
}

void build_motifs(PyMotifMatcher* self, nb::handle motifs, nb::handle k, bool both_strands, bool all_ends,
                  bool substitutions_only, nb::handle anchor, bool circular, bool protein,
                  nb::handle threads) {
  const std::size_t errors = to_size(k, "k");
  const MotifOptions options = {
      both_strands, all_ends, substitutions_only,         parse_name(kAnchors, anchor, "anchor"),
      circular,     protein,  to_size(threads, "threads")};
  const nb::dict keywords;
  keywords["k"] = errors;
  keywords["both_strands"] = both_strands;
  keywords["all_ends"] = all_ends;
  keywords["substitutions_only"] = substitutions_only;
  keywords["anchor"] = name_of(kAnchors, options.anchor);
  keywords["circular"] = circular;
  keywords["protein"] = protein;
  keywords["threads"] = options.threads;
  new (self) PyMotifMatcher(Column(motifs, "motifs"), keywords, errors, options);
}

nb::object find_all_motifs(const PyMotifMatcher& self, nb::handle sequence) {
  return motif_list(self.run(&MotifMatcher::find_all, self.accept(sequence)));
}

void build_amplicons(PyAmpliconMatcher* self, nb::handle pairs, nb::handle k, nb::handle max_length,
                     bool circular, nb::handle threads) {
  nb::list primers;
  for (const nb::handle pair : pairs) {
    if (is_lone_text(pair) || !nb::hasattr(pair, "__len__") || nb::len(pair) != 2)
      throw nb::type_error("pairs must hold (forward, reverse) pairs of primers");
    for (const nb::handle primer : pair) primers.append(primer);
  }
  const std::size_t errors = to_size(k, "k");
  AmpliconOptions options = {.circular = circular, .threads = to_size(threads, "threads")};
  const nb::dict keywords;
  if (!max_length.is_none())
    keywords["max_length"] = options.max_length.emplace(to_size(max_length, "max_length"));
  keywords["k"] = errors;
  keywords["circular"] = circular;
  keywords["threads"] = options.threads;
  new (self) PyAmpliconMatcher(Column(primers, "primers"), keywords, errors, options);
  // These are what a pickle gives to the constructor.
  const nb::object flat = self->patterns;
  self->patterns = make_list(self->matcher.size(), [&](std::size_t i) -> nb::object {
    return nb::make_tuple(flat[2 * i], flat[2 * i + 1]);
  });
}

nb::object find_all_amplicons(const PyAmpliconMatcher& self, nb::handle sequence) {
  return to_list(self.run(&AmpliconMatcher::find_all, self.accept(sequence)), [](const Amplicon& product) {
    return amplicon_type(product.start, product.end, product.forward_distance, product.reverse_distance,
                         strand_text(product.strand), product.id);
  });
}

nb::object bases_of_amplicon(nb::handle sequence_object, nb::handle given) {
  const Text sequence = read_sequence(sequence_object);
  if (!nb::hasattr(given, "strand")) throw nb::type_error("amplicon must be an Amplicon");
  const nb::object strand = given.attr("strand");
  const Amplicon amplicon = {.start = to_size(given.attr("start"), "start"),
                             .end = to_size(given.attr("end"), "end"),
                             .strand = parse_name<char>({{"+", '+'}, {"-", '-'}}, strand, "strand")};
  return make_text(amplicon_sequence(sequence.bytes(), amplicon), sequence.kind());
}

void bind_motifs(nb::module_& module) {
  motif_match_type.define(module, "MotifMatch", "start end distance strand id",
                          R"(sequence[start:end] matches motifs[id] or, on strand "-", its reverse complement.

>>> sennit.find_motif("CCAT", "ATG", both_strands=True)[0].strand
'-')");
  module.def("find_motif", find_motif_once, "sequence"_a, "motif"_a, "k"_a = 0, nb::kw_only(),
             "both_strands"_a = false, "all_ends"_a = false, "substitutions_only"_a = false,
             "anchor"_a = "none", "circular"_a = false, "protein"_a = false, "threads"_a = 1,
             R"(The matches of a motif in IUPAC codes, with up to k errors. A line feed parts sequences.

With `anchor` "start" or "end", a match starts or ends where its strand does. With `circular`, it may end past
the end of its sequence. With `protein`, the letters are amino acids.

>>> sennit.find_motif("GGTCGATGG", "ACRNT", 1, substitutions_only=True)
[MotifMatch(start=2, end=7, distance=1, strand='+', id=0)])");
  nb::class_<PyMotifMatcher> matcher(module, "MotifMatcher",
                                     R"(A list of motifs in IUPAC codes, prepared for search as by find_motif.

>>> sennit.MotifMatcher(["GGATCC", "GAATTC"]).find_all("ttgaattc")
[MotifMatch(start=2, end=8, distance=0, strand='+', id=1)])");
  matcher
      .def("__init__", build_motifs, "motifs"_a, "k"_a = 0, nb::kw_only(), "both_strands"_a = false,
           "all_ends"_a = false, "substitutions_only"_a = false, "anchor"_a = "none", "circular"_a = false,
           "protein"_a = false, "threads"_a = 1)
      .def("find_all", find_all_motifs, "sequence"_a, "The matches, ordered by end, start, id, strand.");
  def_basics(matcher, "sequence");
}

void bind_amplicons(nb::module_& module) {
  amplicon_type.define(
      module, "Amplicon", "start end forward_distance reverse_distance strand id",
      R"(sequence[start:end] is a product of pairs[id]. On strand "-", the reverse primer comes first.

>>> sennit.AmpliconMatcher([("GACC", "TTGC")]).find_all("TTGCTTGGTC")[0].strand
'-')");
  nb::class_<PyAmpliconMatcher> matcher(
      module, "AmpliconMatcher",
      R"(Pairs of forward and reverse primers, each written 5' to 3' in IUPAC codes and allowed k mismatches.

>>> sennit.AmpliconMatcher([("GACC", "TTGC")], max_length=100).find_all("TGACCAAGCAAT")
[Amplicon(start=1, end=11, forward_distance=0, reverse_distance=0, strand='+', id=0)])");
  matcher
      .def("__init__", build_amplicons, "pairs"_a, "k"_a = 0, nb::kw_only(), "max_length"_a = nb::none(),
           "circular"_a = false, "threads"_a = 1)
      .def("find_all", find_all_amplicons, "sequence"_a,
           "Every product of every pair, ordered by start, end, id, strand.");
  def_basics(matcher, "sequence");
  module.def(
      "amplicon_sequence", bases_of_amplicon, "sequence"_a, "amplicon"_a,
      R"(The bases of a product that was found in `sequence`, from its forward primer to its reverse one.

>>> template = "TTGCTTGGTC"
>>> sennit.amplicon_sequence(template, sennit.AmpliconMatcher([("GACC", "TTGC")]).find_all(template)[0])
'GACCAAGCAA')");
}

const Binding kMotifBinding("motif", [](nb::module_& module) {
  bind_motifs(module);
  bind_amplicons(module);
});

}  // namespace
}  // namespace sennit::python
