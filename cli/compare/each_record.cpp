#include "compare/each_record.hpp"

#include <exception>
#include <vector>

#include "compare/scoring.hpp"
#include "sennit/error.hpp"

namespace sennit::cli {
namespace {

void print_record(std::string_view name, const ScoredAlignment& found, const EachRecordOptions& options) {
  Output& output = standard_output();
  if (options.json) {
    Json json;
    output << describe(json.field("sequence", name), found);
    return;
  }
  output << name << '\t' << std::to_string(found.score);
  if (!options.score_only) {
    output << '\t' << found.a_start << '\t' << found.a_end << '\t' << found.b_start << '\t' << found.b_end;
    output << '\t' << found.cigar();
  }
  output << '\n';
}

/// Nothing if a target has a character that the matrix lacks: scoring them singly then shows which.
std::vector<std::int64_t> scores_at_once(const Aligner& aligner, std::string_view query,
                                         const std::vector<std::string>& targets) {
  try {
    return aligner.score_many(query, std::vector<Sequence>(targets.begin(), targets.end()));
  } catch (const ArgumentError&) {
    return {};
  }
}

void print_batch(const Aligner& aligner, std::string_view query, const Sequences& batch,
                 const std::string& path, const EachRecordOptions& options) {
  std::vector<std::string> targets;
  for (const Sequences::Record& record : batch.records())
    targets.push_back(options.prepare(std::string(batch.bases(record))));
  const auto scores =
      options.score_only ? scores_at_once(aligner, query, targets) : std::vector<std::int64_t>();
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const std::string_view name = batch.name(batch.records()[i]);
    ScoredAlignment found;
    try {
      if (options.score_only) {
        found.score = scores.empty() ? aligner.score(query, targets[i]) : scores[i];
      } else {
        found = aligner.align(query, targets[i]);
      }
    } catch (const ArgumentError& error) {
      throw FormatError(path + ": record '" + std::string(name) + "': " + error.what());
    }
    print_record(name, found, options);
  }
}

}  // namespace

void print_each_record(const Aligner& aligner, std::string_view query, Input& records,
                       const SequenceReaderOptions& reading, const EachRecordOptions& options) {
  require_not_standard_output(records.status(), records.name());
  SequenceReader reader([&](char* to, std::size_t capacity) { return records.read(to, capacity); },
                        records.name(), reading);
  Sequences batch;
  for (bool has_more = true; has_more;) {
    std::exception_ptr fault;
    try {
      has_more = reader.next(batch);
    } catch (const Error&) {
      fault = std::current_exception();
    }
    print_batch(aligner, query, batch, records.name(), options);
    if (fault) std::rethrow_exception(fault);
  }
}

}  // namespace sennit::cli
