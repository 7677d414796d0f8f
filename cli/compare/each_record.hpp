// compare --each: one sequence against every record of a FASTA or FASTQ file.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "input/input.hpp"
#include "motif/sequences.hpp"
#include "sennit/aligner.hpp"

namespace sennit::cli {

struct EachRecordOptions {
  bool score_only = false;
  bool json = false;
  /// Folds a record's letters as the query's were.
  std::function<std::string(const std::string&)> prepare;
};

/// Prints a line for each record, in order. Throws FormatError, which names the record or its line, once
/// the records before it are printed.
void print_each_record(const Aligner& aligner, std::string_view query, Input& records,
                       const SequenceReaderOptions& reading, const EachRecordOptions& options);

}  // namespace sennit::cli
