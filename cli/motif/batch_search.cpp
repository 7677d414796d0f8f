#include "motif/batch_search.hpp"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <optional>
#include <system_error>
#include <thread>
#include <vector>

#include "frame/command.hpp"
#include "frame/progress.hpp"

namespace sennit::cli {
namespace {

/// From this many bases on, the library has work for several threads.
constexpr std::size_t kLongBatch = std::size_t{1} << 20;
/// With this much output, a batch waits for its turn instead of holding more.
constexpr std::size_t kMostHeldOutput = std::size_t{4} << 20;

/// 0 unless all are regular files.
std::uint64_t total_stored_size(std::span<const std::string> paths) {
  std::uint64_t total = 0;
  for (const std::string& path : paths) {
    const std::optional<os::FileStatus> status =
        path == "-" ? os::status(os::kStandardInput) : os::status(path);
    if (!status || status->type != os::FileType::regular) return 0;
    total += status->size;
  }
  return total;
}

}  // namespace

class BatchScheduler {
 public:
  BatchScheduler(std::span<const std::string> paths, const BatchOptions& options,
                 const std::function<void(Batch&)>& search)
      : paths_(paths),
        options_(options),
        search_(search),
        most_threads_(options.threads != 0 ? options.threads : std::thread::hardware_concurrency()),
        progress_("searching", total_stored_size(paths)) {}

  int run() {
    work();
    // No helper is started once the input has ended or a thread has failed.
    std::unique_lock reading(reading_);
    std::vector<std::thread> helpers = std::move(helpers_);
    reading.unlock();
    for (std::thread& helper : helpers) helper.join();
    if (failure_) std::rethrow_exception(failure_);
    return has_fault_ ? kFailure : has_printed_ ? kSuccess : kNothingFound;
  }

 private:
  friend class Batch;

  void work() {
    try {
      Batch batch(*this);
      while (take_and_search(batch)) {
      }
    } catch (...) {
      const std::lock_guard lock(turns_);
      if (!failure_) failure_ = std::current_exception();
      has_failed_ = true;
      turn_changed_.notify_all();
    }
  }

  bool take_and_search(Batch& batch) {
    std::unique_lock reading(reading_);
    if (file_ == paths_.size() || has_failed_) return false;
    read(batch);
    if (file_ < paths_.size()) add_helper();
    // Taken before reading goes on, so that at most two long records are in memory.
    std::unique_lock long_search(long_search_, std::defer_lock);
    if (most_threads_ > 1 && batch.sequences_.bases().size() >= kLongBatch) long_search.lock();
    reading.unlock();

    if (!batch.sequences_.records().empty()) search_(batch);
    batch.reach(batch.sequences_.bases().size());
    batch.flush();
    report_faults(batch);
    if (long_search.owns_lock()) batch.sequences_ = {};
    const std::lock_guard lock(turns_);
    ++turn_;
    turn_changed_.notify_all();
    return true;
  }

  void add_helper() {
    if (helpers_.size() + 1 >= most_threads_) return;
    try {
      helpers_.emplace_back([this] { work(); });
    } catch (const std::system_error&) {
      most_threads_ = helpers_.size() + 1;
    }
  }

  void read(Batch& batch) {
    batch.turn_ = batches_read_++;
    batch.file_ = file_;
    batch.path_ = input_name(paths_[file_]);
    batch.fault_.clear();
    batch.protein_name_.clear();
    batch.record_ = nullptr;
    batch.reported_bytes_ = 0;

    const bool is_first = !input_;
    const std::uint64_t position = input_ ? input_->stored_position() : 0;
    bool has_more = false;
    try {
      if (is_first) open(batch.path_);
      has_more = reader_ && reader_->next(batch.sequences_);
    } catch (const Error& error) {
      batch.fault_ = error.what();
      if (!reader_) batch.sequences_ = {};
    }
    batch.stored_bytes_ = input_ ? input_->stored_position() - position : 0;
    // Judged together, since one short peptide can pass for DNA.
    if (is_first && !options_.expects_protein && seems_protein(batch.sequences_.bases())) {
      batch.fault_ = batch.path_ + ": this seems to be protein";
      batch.fault_ += options_.protein_hint;
      batch.sequences_ = {};
      has_more = false;
    }
    if (has_more) return;
    reader_.reset();
    input_.reset();
    ++file_;
  }

  void open(const std::string& name) {
    Input& input = input_.emplace(paths_[file_], options_.input);
    require_not_standard_output(input.status(), name);
    reader_.emplace([&input](char* to, std::size_t capacity) { return input.read(to, capacity); }, name,
                    SequenceReaderOptions{.raw = options_.input.raw, .keeps_text = options_.keeps_text});
  }

  /// Returns once `batch` alone may print. Throws if another thread has failed.
  void wait_for_turn(const Batch& batch) {
    std::unique_lock lock(turns_);
    turn_changed_.wait(lock, [&] { return turn_ == batch.turn_ || failure_; });
    if (failure_) throw Error("another thread has failed");
  }

  void report_faults(const Batch& batch) {
    const auto report = [&](const std::string& fault) {
      standard_output().flush();
      warn(fault);
      has_fault_ = true;
    };
    if (!batch.protein_name_.empty() && file_with_protein_ != batch.file_) {
      file_with_protein_ = batch.file_;
      report(batch.path_ + ": sequence '" + batch.protein_name_ +
             "' seems to be protein, and was not searched");
    }
    if (!batch.fault_.empty()) report(batch.fault_);
  }

  std::span<const std::string> paths_;
  const BatchOptions& options_;
  const std::function<void(Batch&)>& search_;

  std::mutex reading_;  ///< Guards this group.
  std::size_t most_threads_;
  std::vector<std::thread> helpers_;
  std::size_t file_ = 0;
  std::size_t batches_read_ = 0;
  std::optional<Input> input_;
  std::optional<SequenceReader> reader_;

  std::mutex turns_;  ///< Guards this group.
  std::condition_variable turn_changed_;
  std::size_t turn_ = 0;
  std::exception_ptr failure_;

  // These belong to the batch whose turn it is.
  bool has_printed_ = false;
  bool has_fault_ = false;
  std::optional<std::size_t> file_with_protein_;

  std::mutex long_search_;
  std::atomic<bool> has_failed_ = false;
  Progress progress_;
};

const Sequences::Record* Batch::searched_record(std::size_t offset) {
  const Sequences::Record* record = record_ != nullptr ? record_ : sequences_.records().data();
  while (record->end < offset) ++record;
  while (record->start > offset) --record;
  if (record != record_) {
    record_ = record;
    record_is_protein_ = !scheduler_.options_.expects_protein && seems_protein(sequences_.bases(*record));
    if (record_is_protein_ && protein_name_.empty()) protein_name_ = sequences_.name(*record);
  }
  return record_is_protein_ ? nullptr : record;
}

void Batch::reach(std::size_t offset) {
  const std::size_t size = sequences_.bases().size();
  const double share = offset >= size ? 1 : static_cast<double>(offset) / static_cast<double>(size);
  const auto bytes = static_cast<std::uint64_t>(share * static_cast<double>(stored_bytes_));
  if (bytes <= reported_bytes_) return;
  scheduler_.progress_.advance(bytes - reported_bytes_);
  reported_bytes_ = bytes;
}

Batch& Batch::operator<<(std::string_view text) {
  if (output_.size() + text.size() < kMostHeldOutput) {
    output_ += text;
    return *this;
  }
  flush();
  scheduler_.has_printed_ = true;
  standard_output() << text;
  return *this;
}

Batch& Batch::operator<<(char letter) {
  output_ += letter;
  return *this;
}

Batch& Batch::operator<<(std::size_t number) {
  append_number(output_, number);
  return *this;
}

void Batch::print_bed(const Sequences::Record& record, std::size_t start, std::size_t end,
                      std::string_view name, std::size_t score, char strand) {
  *this << sequences_.name(record) << '\t' << start - record.start << '\t' << end - record.start << '\t'
        << name << '\t' << score << '\t' << strand << '\n';
}

void Batch::flush() {
  scheduler_.wait_for_turn(*this);
  scheduler_.has_printed_ |= !output_.empty();
  standard_output() << output_;
  output_.clear();
}

int search_batches(std::span<const std::string> paths, const BatchOptions& options,
                   const std::function<void(Batch&)>& search) {
  const std::string standard_input = "-";
  return BatchScheduler(paths.empty() ? std::span(&standard_input, 1) : paths, options, search).run();
}

}  // namespace sennit::cli
