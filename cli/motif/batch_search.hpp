// Takes FASTA and FASTQ files through a search, batch by batch, on threads and with output in order.
//
// Each thread reads a batch under a lock, searches it while it is in that core's cache, and waits for its
// turn to print. A batch with a long record is searched while no other such batch is, since the library
// spreads it over threads itself.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "frame/json.hpp"
#include "input/input.hpp"
#include "motif/sequences.hpp"

namespace sennit::cli {

struct BatchOptions {
  InputOptions input;
  std::size_t threads = 1;
  bool keeps_text = false;
  /// If false, protein is an error, and `protein_hint` ends its message.
  bool expects_protein = false;
  std::string_view protein_hint;
};

class BatchScheduler;

/// Records to search, and the way out for what is found in them.
class Batch {
 public:
  const std::string& path() const { return path_; }
  const Sequences& sequences() const { return sequences_; }

  /// The record that holds this offset of the bases, or null if it seems to be protein among DNA, which is
  /// then reported. Quick if offsets mostly ascend.
  const Sequences::Record* searched_record(std::size_t offset);
  /// Tells the progress line that the search has reached this offset.
  void reach(std::size_t offset);

  Batch& operator<<(std::string_view text);
  Batch& operator<<(char letter);
  Batch& operator<<(std::size_t number);
  Batch& operator<<(const Json& object) { return *this << object.text() << '\n'; }
  /// Prints a row of BED6. `start` and `end` are offsets of the bases.
  void print_bed(const Sequences::Record& record, std::size_t start, std::size_t end, std::string_view name,
                 std::size_t score, char strand);

 private:
  friend class BatchScheduler;

  explicit Batch(BatchScheduler& scheduler) : scheduler_(scheduler) {}
  void flush();

  BatchScheduler& scheduler_;
  Sequences sequences_;
  std::string output_;

  std::size_t turn_ = 0;
  std::size_t file_ = 0;
  std::string path_;
  std::string fault_;
  std::string protein_name_;
  std::uint64_t stored_bytes_ = 0;
  std::uint64_t reported_bytes_ = 0;
  const Sequences::Record* record_ = nullptr;
  bool record_is_protein_ = false;
};

/// Calls `search` for each batch of each file, or of standard input if there is none, and returns the exit
/// code: something is found if something is printed. A fault in a file is reported, and the records before it
/// and the other files are still searched.
int search_batches(std::span<const std::string> paths, const BatchOptions& options,
                   const std::function<void(Batch&)>& search);

}  // namespace sennit::cli
