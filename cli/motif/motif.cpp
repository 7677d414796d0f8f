// sennit motif: searches FASTA and FASTQ for motifs, and prints BED or the records.
#include "sennit/motif.hpp"

#include <algorithm>
#include <tuple>

#include "frame/command.hpp"
#include "motif/batch_search.hpp"
#include "motif/motif_list.hpp"
#include "sennit/amplicon.hpp"

namespace sennit::cli {
namespace {

class Motif final : public Command {
  void declare(Arguments& arguments) override {
    arguments.usage("[OPTIONS] (MOTIF | -f LIST) [FASTA...]");
    arguments.description(
        "Reads FASTA or FASTQ, or standard input if no file is named. Motifs are in IUPAC codes.\n"
        "Prints BED: sequence, start, end, motif, errors, strand.\n"
        "The exit code is 0 if something was printed, 1 if nothing was, and 2 after an error.");
    arguments.positional("FASTA", paths_, "");
    arguments.option("-f,--file", "LIST", lists_,
                     "Take motifs from LIST: one to a line, a table of name and motif, or FASTA");
    declare_list(arguments, batches_.input.list);
    arguments.option("-k,--max-errors", "N", max_errors_,
                     "Allow N bases to be inserted, deleted or substituted");
    arguments.flag("--substitutions-only", options_.substitutions_only, "With -k, allow no other errors");
    arguments.flag("--both-strands", options_.both_strands, "Search the reverse strand too");
    const auto set_anchor = [&](const std::string& edge) {
      options_.anchor = parse_choice(edge, {"start", "end"}) == 0 ? Anchor::start : Anchor::end;
    };
    arguments.option("--anchor", "EDGE", set_anchor, "Match only at the start, or the end, of a strand")
        .suggest("start end");
    arguments.flag("--circular", options_.circular, "Let a match run on from a sequence's end to its start");
    arguments.flag("--protein", options_.protein, "Read motifs and sequences as amino acids; X is any");
    arguments.flag("--records", batches_.keeps_text,
                   "Print the records that match, as they are in the input");
    arguments.flag("-v,--invert-match", inverts_, "Print the records that do not match");
    arguments.flag("--json", json_, "Print JSON Lines");
    declare_threads(arguments, options_.threads);
    declare_input(arguments, batches_.input);
    arguments.example("sennit motif GAATTC genome.fa.gz", "Every EcoRI site");
    arguments.example("sennit motif -k 2 --substitutions-only --both-strands -f primers.fa genome.fa",
                      "Where primers bind, with up to two mismatches");
    arguments.example("sennit motif --records --anchor start -f barcodes.tsv reads.fq.gz",
                      "The reads that start with a barcode");
  }

  void check_flags() const {
    if (options_.substitutions_only && !max_errors_) throw UsageError("--substitutions-only needs -k");
    if (options_.protein && options_.both_strands)
      throw UsageError("--protein and --both-strands exclude each other");
    if (options_.circular && options_.anchor != Anchor::none)
      throw UsageError("--circular and --anchor exclude each other");
    if (json_ && batches_.keeps_text) throw UsageError("--json and --records exclude each other");
    if (json_ && inverts_) throw UsageError("--json and -v (--invert-match) exclude each other");
  }

  int run() override {
    check_flags();
    for (const std::string& list : lists_) motifs_.add_file(list, batches_.input, options_.protein);
    if (lists_.empty()) {
      if (paths_.empty()) throw UsageError("no motif given");
      motifs_.add(paths_.front(), paths_.front());
      paths_.erase(paths_.begin());
    }
    batches_.threads = options_.threads;
    batches_.keeps_text |= inverts_;
    batches_.expects_protein = options_.protein;
    batches_.protein_hint = ", and motifs are searched in DNA or RNA; add --protein";

    const MotifMatcher matcher(motifs_.codes, max_errors_.value_or(0), options_);
    return search_batches(paths_, batches_, [&](Batch& batch) {
      batches_.keeps_text ? print_records(matcher, batch) : print_matches(matcher, batch);
    });
  }

  void print_records(const MotifMatcher& matcher, Batch& batch) const {
    const Sequences& sequences = batch.sequences();
    const std::span<const Sequences::Record> records = sequences.records();
    std::vector<char> has_match(records.size());
    matcher.scan(sequences.bases(), [&](std::span<const MotifMatch> matches) {
      for (const MotifMatch& match : matches) {
        if (const Sequences::Record* record = batch.searched_record(match.start))
          has_match[record - records.data()] = 1;
      }
      if (!matches.empty()) batch.reach(matches.back().end);
      // The last record may be a chromosome, which one match settles. Only on circles can an earlier one
      // follow.
      return has_match.back() == 0 || options_.circular;
    });
    for (std::size_t i = 0; i < records.size(); ++i) {
      if ((has_match[i] != 0) == inverts_) continue;
      const std::string_view text = sequences.text(records[i]);
      batch << text;
      if (!text.ends_with('\n') && !text.ends_with('\r')) batch << '\n';
    }
  }

  void print_matches(const MotifMatcher& matcher, Batch& batch) const {
    const Sequences& sequences = batch.sequences();
    std::vector<MotifMatch> matches;
    matcher.scan(sequences.bases(), [&](std::span<const MotifMatch> more) {
      matches.insert(matches.end(), more.begin(), more.end());
      if (!more.empty()) batch.reach(more.back().end);
      return true;
    });
    const auto order = [](const MotifMatch& match) {
      return std::tuple(match.start, match.end, match.id, match.strand);
    };
    if (!std::ranges::is_sorted(matches, {}, order)) std::ranges::sort(matches, {}, order);

    for (const auto& [start, end, distance, strand, id] : matches) {
      const Sequences::Record* const record = batch.searched_record(start);
      if (record == nullptr) continue;
      if (!json_) {
        batch.print_bed(*record, start, end, motifs_.names[id], distance, strand);
        continue;
      }
      Json object;
      object.field("path", batch.path()).field("sequence", sequences.name(*record));
      object.field("start", start - record->start).field("end", end - record->start);
      // As a product does, a match may run round a circle.
      object.field("text",
                   amplicon_sequence(sequences.bases(*record), {start - record->start, end - record->start}));
      object.field("id", id).field("motif", motifs_.names[id]).field("distance", distance);
      batch << motifs_.rows[id].describe(object.field("strand", std::string_view(&strand, 1)));
    }
  }

  std::vector<std::string> paths_;
  std::vector<std::string> lists_;
  std::optional<std::size_t> max_errors_;
  MotifOptions options_;
  BatchOptions batches_;
  bool inverts_ = false;
  bool json_ = false;
  MotifList motifs_;
};

const Registration<Motif> motif_registration("motif", "Find DNA or protein motifs in FASTA and FASTQ");

}  // namespace
}  // namespace sennit::cli
