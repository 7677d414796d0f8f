// The public face of scored alignment.
#include "sennit/aligner.hpp"

#include "alignment/many.hpp"
#include "alignment/sweep.hpp"
#include "alignment/traceback.hpp"
#include "shared/names.hpp"

namespace sennit {

using namespace detail;

namespace {

constexpr Named<AlignmentMode> kModeNames[] = {{AlignmentMode::global, "global"},
                                               {AlignmentMode::local, "local"},
                                               {AlignmentMode::semiglobal, "semiglobal"}};

/// Turns rising offsets in a sequence's codes into offsets in the sequence.
class SequenceOffsets {
 public:
  SequenceOffsets(Sequence sequence, alignment::Codes codes)
      : codes_(codes), is_decoded_(sequence.size() != codes.size()) {}

  void convert(std::size_t& offset) {
    if (!is_decoded_) return;
    bytes_ += encode_utf8(codes_.substr(characters_, offset - characters_)).size();
    characters_ = std::exchange(offset, bytes_);
  }

 private:
  alignment::Codes codes_;
  bool is_decoded_;
  std::size_t characters_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace

std::string_view alignment_mode_name(AlignmentMode mode) noexcept {
  return name_in(kModeNames, mode);
}

AlignmentMode parse_alignment_mode(std::string_view name) {
  return value_in(
      kModeNames, name, [&] { return "unknown mode '" + std::string(name) + "'; the modes are"; }, ", ");
}

std::string ScoredAlignment::cigar() const {
  return Alignment{0, operations}.cigar();
}

Aligner::Aligner(const AlignerOptions& options) : scoring_(std::make_shared<alignment::Scoring>(options)) {}

const AlignerOptions& Aligner::options() const noexcept {
  return scoring_->options();
}

std::int64_t Aligner::score(Sequence a, Sequence b) const {
  const std::u32string a_codes = scoring_->encode(a, "the first sequence");
  return alignment::best_score(*scoring_, a_codes, scoring_->encode(b, "the second sequence"));
}

ScoredAlignment Aligner::align(Sequence a, Sequence b) const {
  const std::u32string a_codes = scoring_->encode(a, "the first sequence");
  const std::u32string b_codes = scoring_->encode(b, "the second sequence");
  ScoredAlignment result = alignment::trace_alignment(*scoring_, a_codes, b_codes);
  SequenceOffsets in_a(a, a_codes);
  SequenceOffsets in_b(b, b_codes);
  const auto convert = [&](std::size_t& a_offset, std::size_t& b_offset) {
    in_a.convert(a_offset);
    in_b.convert(b_offset);
  };
  convert(result.a_start, result.b_start);
  for (Operation& operation : result.operations) {
    convert(operation.a_start, operation.b_start);
    convert(operation.a_end, operation.b_end);
  }
  convert(result.a_end, result.b_end);
  return result;
}

std::vector<std::int64_t> Aligner::score_many(Sequence query, std::span<const Sequence> targets,
                                              std::size_t threads) const {
  return alignment::score_targets(*scoring_, scoring_->encode(query, "the query"), targets, threads);
}

}  // namespace sennit
