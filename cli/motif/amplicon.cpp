// sennit amplicon: finds the products of primer pairs in FASTA and FASTQ, and prints BED or FASTA.
#include "sennit/amplicon.hpp"

#include "frame/command.hpp"
#include "input/list.hpp"
#include "input/table.hpp"
#include "motif/batch_search.hpp"
#include "motif/sequence_table.hpp"

namespace sennit::cli {
namespace {

class Amplify final : public Command {
  void declare(Arguments& arguments) override {
    arguments.usage("[OPTIONS] (FORWARD REVERSE | -f TABLE) [FASTA...]");
    arguments.description(
        "Reads FASTA or FASTQ, or standard input if no file is named, and searches both strands.\n"
        "Primers are in IUPAC codes, each from 5' to 3', as they are ordered.\n"
        "Prints BED for every product, with its primers: sequence, start, end, pair, mismatches, strand.\n"
        "The exit code is 0 if a product was found, 1 if none was, and 2 after an error.");
    arguments.positional("FASTA", paths_, "");
    arguments.option("-f,--file", "TABLE", tables_,
                     "Take pairs from TABLE: CSV or TSV of name, forward primer, reverse primer");
    arguments.flag("--comments", batches_.input.list.comments,
                   "In a table, also skip all from a # after white space");
    declare_delimiter(arguments, batches_.input.list.delimiter);
    arguments.option("-k,--max-errors", "N", max_errors_, "Allow N mismatches in each primer");
    arguments.option("--max-length", "N", options_.max_length,
                     "Report only products of at most N bases (default: any length)");
    arguments.flag("--circular", options_.circular,
                   "Let a product run on from a sequence's end to its start");
    arguments.flag("--fasta", fasta_, "Print the products as FASTA, each from its forward primer");
    arguments.flag("--json", json_, "Print JSON Lines");
    declare_threads(arguments, options_.threads);
    declare_input(arguments, batches_.input);
    arguments.example("sennit amplicon -k 2 --max-length 2000 -f primers.tsv genome.fa.gz",
                      "What each pair amplifies, with up to two mismatches in each primer");
    arguments.example(
        "sennit amplicon --fasta --max-length 500 GTGYCAGCMGCCGCGGTAA GGACTACNVGGGTWTCTAAT genome.fa",
        "The V4 region of each 16S gene");
  }

  void read_pairs() {
    for (const std::string& path : tables_) {
      const std::string text = read_list(path, batches_.input, {}).text;
      const auto rows = parse_sequence_table(text, path, batches_.input, TableOf::primer_pairs);
      if (rows.empty()) throw FormatError(input_name(path) + ": the table has no primer pairs");
      for (const auto& [name, primers] : rows) {
        names_.push_back(name);
        pairs_.push_back({primers[0], primers[1]});
      }
    }
    if (!tables_.empty()) return;
    if (paths_.size() < 2)
      throw UsageError("give a forward and a reverse primer, or a table of pairs with -f");
    names_.push_back(paths_[0] + "-" + paths_[1]);
    pairs_.push_back({paths_[0], paths_[1]});
    paths_.erase(paths_.begin(), paths_.begin() + 2);
  }

  int run() override {
    if (json_ && fasta_) throw UsageError("--json and --fasta exclude each other");
    read_pairs();
    batches_.threads = options_.threads;
    batches_.protein_hint = ", and primers are searched in DNA or RNA";

    const AmpliconMatcher matcher(pairs_, max_errors_, options_);
    return search_batches(paths_, batches_, [&](Batch& batch) {
      matcher.scan(batch.sequences().bases(), [&](std::span<const Amplicon> products) {
        for (const Amplicon& product : products) {
          if (const Sequences::Record* record = batch.searched_record(product.start))
            print(product, *record, batch);
        }
        return true;
      });
    });
  }

  void print(const Amplicon& product, const Sequences::Record& record, Batch& batch) const {
    const std::string& pair = names_[product.id];
    if (!fasta_ && !json_) {
      return batch.print_bed(record, product.start, product.end, pair,
                             product.forward_distance + product.reverse_distance, product.strand);
    }
    const Sequences& sequences = batch.sequences();
    const std::size_t start = product.start - record.start;
    const std::size_t end = product.end - record.start;
    const std::string bases = amplicon_sequence(sequences.bases(), product);
    if (fasta_) {
      batch << '>' << sequences.name(record) << ':' << start << '-' << end << '(' << product.strand << ") "
            << pair << '\n'
            << bases << '\n';
      return;
    }
    Json object;
    object.field("path", batch.path()).field("sequence", sequences.name(record));
    object.field("start", start).field("end", end).field("id", product.id).field("pair", pair);
    object.field("forward_distance", product.forward_distance)
        .field("reverse_distance", product.reverse_distance);
    batch << object.field("strand", std::string_view(&product.strand, 1)).field("product", bases);
  }

  std::vector<std::string> paths_;
  std::vector<std::string> tables_;
  std::size_t max_errors_ = 0;
  AmpliconOptions options_;
  BatchOptions batches_;
  bool fasta_ = false;
  bool json_ = false;
  std::vector<PrimerPair> pairs_;
  std::vector<std::string> names_;
};

const Registration<Amplify> amplicon_registration("amplicon",
                                                  "Find the products of primer pairs (in silico PCR)");

}  // namespace
}  // namespace sennit::cli
