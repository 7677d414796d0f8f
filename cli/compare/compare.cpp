// sennit compare: how far apart two strings or files are, and where they differ.
#include <limits>

#include "compare/costs.hpp"
#include "compare/each_record.hpp"
#include "compare/picture.hpp"
#include "compare/scoring.hpp"
#include "frame/color.hpp"
#include "frame/command.hpp"
#include "frame/json.hpp"
#include "frame/utf8.hpp"
#include "sennit/unicode.hpp"

namespace sennit::cli {
namespace {

/// With LF for CRLF and CR, and without the last line's end.
std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) != "\r\n") plain += text[i] == '\r' ? '\n' : text[i];
  }
  if (plain.ends_with('\n')) plain.pop_back();
  return plain;
}

std::string_view edit_name(Edit edit) {
  if (edit == Edit::equal) return "equal";
  return edit == Edit::substitute ? "substitute" : edit == Edit::insert ? "insert" : "delete";
}

class Compare final : public Command {
  struct Result {
    std::optional<std::size_t> distance;
    double similarity = 0;
    std::optional<Alignment> alignment;
  };

  void declare(Arguments& arguments) override {
    arguments.description(
        "Shows the distance from A to B, their similarity and, for levenshtein, indel and hamming, an\n"
        "alignment: | equal, x substituted, + inserted, - deleted. The exit code is 1 above -k.\n"
        "With any option under Scored alignment, it shows the best score and an alignment that has it.");
    arguments.positional("A", a_, "A string, or with --files a path").required();
    arguments.positional("B", b_, "Another").required();
    arguments.flag("--files", files_, "Compare the contents of two files; - is standard input");
    arguments
        .option(
            "--metric", "NAME",
            [this](const std::string& name) {
              metric_ = parse_metric(name);
              has_distance_flag_ = true;
            },
            "levenshtein (the default), osa, damerau, hamming, indel, jaro, jaro-winkler, ratio, "
            "partial-ratio, token-sort-ratio, token-set-ratio or wratio")
        .suggest(
            "levenshtein osa damerau hamming indel jaro jaro-winkler ratio partial-ratio token-sort-ratio "
            "token-set-ratio wratio");
    arguments.option("-k,--max-errors", "N", options_.max, "Give up above a distance of N");
    arguments.option(
        "--weights", "I,D,S",
        [this](const std::string& text) {
          options_.weights = parse_weights(text);
          has_distance_flag_ = true;
        },
        "The costs of an insertion, a deletion and a substitution");
    arguments.option("--costs", "FILE", costs_path_, "Exceptions to those: CSV or TSV of old, new and cost");
    declare_delimiter(arguments, delimiter_);
    arguments.flag("-i,--ignore-case", folding_.ignore_case, "Fold the case of both first");
    arguments.flag("--ignore-accents", folding_.ignore_accents, "Remove the accents of both first");
    arguments.flag("--ignore-punctuation", folding_.ignore_punctuation,
                   "Remove the punctuation of both first");
    declare_input(arguments, input_);
    scoring_.declare(arguments);
    arguments.flag("--each", each_, "B is a FASTA or FASTQ file: print a line for each of its records");
    arguments.heading("Output");
    arguments.flag("--score", score_only_, "Print only the distance, or else the similarity or the score");
    arguments.flag("--cigar", cigar_only_, "Print only the alignment's CIGAR, with A as the reference");
    arguments.flag("--json", json_, "Print one JSON object");
    arguments.option("--width", "N", picture_.width, "Show N characters in a block (default: 60)");
    arguments.flag("--all", picture_.all, "Also show the blocks that have no difference");
    declare_color(arguments, color_);
    arguments.example("sennit compare kitten sitting");
    arguments.example("sennit compare --files -k 100 draft.txt final.txt", "Two files, if they are close");
    arguments.example("sennit compare --metric jaro-winkler --score Martha Marhta");
    arguments.example("sennit compare --mode local --matrix BLOSUM62 --files one.fa two.fa", "Two proteins");
  }

  int run() override {
    check_options();
    picture_.unit = options_.unit = input_.raw ? Unit::bytes : Unit::code_points;
    picture_.color = use_color(color_);
    folding_.ascii = input_.raw;
    if (costs_path_) {
      TableReader table(*costs_path_, input_, delimiter_);
      costs_ = read_costs(table, [this](const std::string& field) { return characters_of(prepared(field)); });
      options_.costs = &costs_;
    }
    a_ = prepared(files_ ? read(a_) : a_);
    if (each_) return compare_each();
    b_ = prepared(files_ ? read(b_) : b_);
    if (is_scored()) {
      print_scored(scoring_.aligner(input_, options_.unit));
      return kSuccess;
    }

    const Result result = measure();
    if (json_) {
      print_json(result);
    } else {
      print(result);
    }
    return is_within_limit(result) ? kSuccess : kNothingFound;
  }

  void check_options() const {
    if (score_only_ + cigar_only_ + json_ > 1)
      throw UsageError("--score, --cigar and --json exclude each other");
    if (each_ && cigar_only_) throw UsageError("--each and --cigar exclude each other");
    if (is_scored() && (has_distance_flag_ || costs_path_ || options_.max != DistanceOptions().max))
      throw UsageError("--metric, -k, --weights and --costs are for distances, not for a scored alignment");
    if (cigar_only_ && !can_align())
      throw UsageError("--cigar needs the metric levenshtein, indel or hamming");
    if (picture_.width == 0) throw UsageError("--width must be at least 1");
    if (input_.raw && folding_.ignore_accents)
      throw UsageError("--raw and --ignore-accents exclude each other");
    if (input_.raw && folding_.ignore_punctuation)
      throw UsageError("--raw and --ignore-punctuation exclude each other");
    const int sequences_on_input = (files_ && a_ == "-") + ((files_ || each_) && b_ == "-");
    if (sequences_on_input + (costs_path_ == "-") + scoring_.reads_standard_input() > 1)
      throw UsageError("only one file can be standard input");
  }

  int compare_each() const {
    const Aligner aligner = scoring_.aligner(input_, options_.unit);
    Input records(b_, input_);
    print_each_record(aligner, a_, records, {.raw = input_.raw},
                      {score_only_, json_, [this](const std::string& text) { return prepared(text); }});
    return kSuccess;
  }

  bool is_scored() const { return each_ || scoring_.is_given(); }
  bool can_align() const {
    return metric_ == Metric::levenshtein || metric_ == Metric::indel || metric_ == Metric::hamming;
  }
  bool is_within_limit(const Result& result) const { return result.distance.value_or(0) <= options_.max; }

  std::string read(const std::string& path) const {
    std::string text = read_all(path, input_);
    if (input_.raw) return text;
    if (looks_like_code_page(text)) {
      warn(input_name(path) +
           ": the text is not UTF-8; name its encoding with --encoding (such as cp1252), " +
           "or compare bytes with --raw");
    }
    text = with_plain_line_ends(text);
    return is_scored() ? scoring_.sequence_in(text, input_name(path)) : text;
  }

  std::string prepared(const std::string& text) const {
    return fold(input_.raw ? text : composed(text), folding_);
  }

  std::u32string characters_of(const std::string& text) const {
    if (!input_.raw) return decode_utf8(text);
    std::u32string bytes;
    for (const char byte : text) bytes += static_cast<unsigned char>(byte);
    return bytes;
  }

  Result measure() const {
    const Scorer scorer(a_, metric_, options_);
    if (!has_distance(metric_)) return {{}, scorer.similarity(b_), {}};
    Result result = {scorer.distance(b_), 0, {}};
    if (score_only_ || !is_within_limit(result)) return result;

    // Knowing the distance narrows the rest of the work.
    DistanceOptions options = options_;
    options.max = result.distance.value_or(0);
    if (!cigar_only_) result.similarity = similarity(a_, b_, metric_, options);
    constexpr std::uint32_t kNever = std::numeric_limits<std::uint32_t>::max();
    if (metric_ == Metric::indel) options.weights = {1, 1, 2};
    if (metric_ == Metric::hamming) options.weights = {kNever, kNever, 1};
    if (can_align()) result.alignment = align(a_, b_, options);
    return result;
  }

  void print(const Result& result) const {
    Output& output = standard_output();
    if (score_only_) {
      output << (result.distance ? std::to_string(*result.distance) : fixed(result.similarity, 4)) << '\n';
    } else if (cigar_only_) {
      if (result.alignment) output << result.alignment->cigar() << '\n';
    } else if (!is_within_limit(result)) {
      output << "distance    above " << options_.max << '\n';
    } else {
      if (result.distance) output << "distance    " << *result.distance << '\n';
      // Rounding must not make texts that differ look the same.
      output << "similarity  " << fixed(result.similarity < 1 ? std::min(result.similarity, 0.9999) : 1, 4)
             << '\n';
      if (result.alignment) print_picture(output, result.alignment->operations, a_, b_, picture_);
    }
  }

  void print_json(const Result& result) const {
    Json json;
    json.field("metric", metric_name(metric_));
    if (result.distance) json.field("distance", *result.distance);
    json.field("similarity", result.similarity);
    if (result.alignment)
      json.field("cigar", result.alignment->cigar())
          .field("operations", to_json(result.alignment->operations));
    standard_output() << json;
  }

  std::vector<Json> to_json(std::span<const Operation> operations) const {
    std::vector<Json> objects;
    for (const auto& [edit, length, a_start, a_end, b_start, b_end] : operations) {
      Json& object = objects.emplace_back();
      object.field("edit", edit_name(edit)).field("a_start", a_start).field("a_end", a_end);
      object.field("b_start", b_start).field("b_end", b_end);
      if (edit == Edit::equal) continue;
      object.field("a", std::string_view(a_).substr(a_start, a_end - a_start));
      object.field("b", std::string_view(b_).substr(b_start, b_end - b_start));
    }
    return objects;
  }

  void print_scored(const Aligner& aligner) const {
    Output& output = standard_output();
    if (score_only_) {
      output << std::to_string(aligner.score(a_, b_)) << '\n';
      return;
    }
    const ScoredAlignment found = aligner.align(a_, b_);
    if (cigar_only_) {
      output << found.cigar() << '\n';
    } else if (json_) {
      Json json;
      json.field("mode", alignment_mode_name(aligner.options().mode));
      output << describe(json, found).field("operations", to_json(found.operations));
    } else {
      print_summary(output, found, a_.size(), b_.size());
      print_picture(output, found.operations, a_, b_, picture_);
    }
  }

  std::string a_;
  std::string b_;
  bool files_ = false;
  bool each_ = false;
  Metric metric_ = Metric::levenshtein;
  DistanceOptions options_;
  bool has_distance_flag_ = false;
  ScoringFlags scoring_;
  std::optional<std::string> costs_path_;
  std::optional<char> delimiter_;
  CharacterCosts costs_;
  FoldOptions folding_;
  InputOptions input_;
  bool score_only_ = false;
  bool cigar_only_ = false;
  bool json_ = false;
  PictureOptions picture_;
  ColorChoice color_ = ColorChoice::automatic;
};

const Registration<Compare> registration("compare", "Measure and show how two strings or files differ");

}  // namespace
}  // namespace sennit::cli
