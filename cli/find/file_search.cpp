#include "find/file_search.hpp"

#include <algorithm>
#include <utility>

#include "frame/output.hpp"
#include "frame/utf8.hpp"
#include "sennit/finder.hpp"

namespace sennit::cli {
namespace {

using Report = FindOptions::Report;

/// The number of selected lines after which an input has told all that is asked.
std::uint64_t enough_lines(const FindOptions& options) {
  const bool one_will_do = options.report == Report::matching_files ||
                           options.report == Report::other_files || options.report == Report::nothing;
  return one_will_do ? std::min<std::size_t>(options.max_count, 1) : options.max_count;
}

}  // namespace

FileSearch::FileSearch(FindRun& run, std::string path, FileLabel label, Origin origin, OpenFolder folder)
    : run_(run),
      options_(run.options),
      path_(std::move(path)),
      label_(std::move(label)),
      origin_(origin),
      folder_(std::move(folder)),
      lines_(options_, run.search, run.printer, label_, output_, [this] { deliver(); }) {}

FileSearch::FileSearch(FindRun& run, std::unique_ptr<Input> input, std::string path, FileLabel label,
                       Origin origin)
    : FileSearch(run, std::move(path), std::move(label), origin) {
  input_ = std::move(input);
  progress_ = input_->stored_position();
}

FileSearch::FileSearch(FindRun& run, const Error& error) : FileSearch(run, "", {}, Origin::folder) {
  error_ = error.what();
}

void FileSearch::open() {
  if (!input_) input_ = std::make_unique<Input>(path_, options_.input, std::exchange(folder_, {}).get());
  Input& input = *input_;
  if (options_.binary != FindOptions::Binary::skip) packed_format_ = input.packed_format();
  const bool prints_all = options_.report == Report::lines && options_.max_count > 1;
  if (prints_all) require_not_standard_output(input.status(), input.name());
  if (options_.initial_tab) {
    // grep's rule: room for the largest number that the input's size allows.
    const std::optional<std::uint64_t> size = input.stored_size();
    label_.number_width = std::to_string(size ? *size + (options_.line_numbers ? 1 : 0) : INT64_MAX).size();
  }
  reader_.emplace(input, options_, run_.search);
  was_opened_ = true;
  was_compressed_ = input.is_member() || !input.format().compressions.empty();
}

bool FileSearch::read(Block& block) {
  if (!reader_) {
    if (!error_.empty()) return false;
    if (is_stream()) standard_output().flush();
    try {
      open();
    } catch (const IoError& error) {
      was_opened_ = error.code() == std::errc::is_a_directory;  // grep gives a folder a count of 0.
      block.error = error.what();
    } catch (const Error& error) {
      block.error = error.what();
    }
  }
  if (!reader_ || !input_) return false;
  const bool has_more = reader_->read(block);
  const std::uint64_t position = input_->stored_position();
  if (!is_stream()) run_.progress.advance(position - std::exchange(progress_, position));
  if (!has_more) close();
  return has_more;
}

/// Left to the destructor, this system call would be made under the scheduler's lock.
void FileSearch::close() {
  if (is_stream()) return;
  reader_.reset();
  input_.reset();
}

bool FileSearch::has_input() const {
  return input_ && os::has_input(input_->descriptor());
}

void FileSearch::examine(Block& block) const {
  if (block.is_binary && options_.binary == FindOptions::Binary::skip) return;
  if (options_.stats) run_.bytes_searched += block.text.size();
  const bool is_lines = block.kind == Block::Kind::lines;
  if (is_lines && block.text.empty()) return;
  if (run_.patterns.needs_utf8() && !options_.input.raw && !block.is_binary) {
    block.looks_like_code_page = looks_like_code_page(is_lines ? block.text : whole_characters(block.text));
  }
  if (!options_.counts_patterns()) {
    if (is_lines) select(block);
  } else if (is_lines) {
    run_.search.scan(block.text, [&](std::span<const Hit> hits) { run_.tally.add(hits); });
  } else {
    run_.tally.add(block.hits);
  }
}

void FileSearch::select(Block& block) const {
  const PatternSearch& search = run_.search;
  const std::string_view text = block.text;
  if (!options_.invert) {
    if (options_.shows_matches() && !block.is_binary) {
      search.scan(text, [&](std::span<const Hit> hits) {
        block.hits.insert(block.hits.end(), hits.begin(), hits.end());
      });
      search.add_lines(text, block.hits, block.selected);
    } else {
      search.find_lines(text, block.selected);
    }
    block.selected_count = block.selected.size();
    return;
  }

  search.find_lines(text, block.matching);
  if (options_.report != Report::lines && options_.max_count == FindOptions::kNoLimit) {
    block.selected_count = count(text, {&options_.terminator, 1}) - block.matching.size();
    return;
  }
  block.matching.push_back({text.size(), text.size()});
  // Lines that are printed bare need not be told apart: each run of them passes for one.
  const bool takes_runs = options_.prints_bare_lines() && !label_.is_shown;
  std::size_t start = 0;
  for (const Line skipped : block.matching) {
    if (takes_runs && start < skipped.start)
      block.selected.push_back({std::exchange(start, skipped.start), skipped.start - 1});
    while (start < skipped.start) {
      start = block.selected.emplace_back(Line{start, text.find(options_.terminator, start)}).end + 1;
    }
    start = skipped.end + 1;
  }
  block.selected_count = block.selected.size();
}

bool FileSearch::report(Block& block) {
  if (!block.error.empty()) error_ = block.error;
  looks_like_code_page_ |= block.looks_like_code_page;
  if (block.is_binary && options_.binary == FindOptions::Binary::skip) {
    count_ = 0;
    return false;
  }
  if (block.kind != Block::Kind::lines) return report_piece(block);

  const std::size_t taken = std::min<std::uint64_t>(block.selected_count, enough_lines(options_) - count_);
  count_ += taken;
  if (taken > 0 && !block.selected.empty()) selected_end_ = block.offset + block.selected[taken - 1].end + 1;
  if (options_.report == Report::lines) {
    if (block.is_binary) {
      binary_matches_ = taken > 0;
      return !binary_matches_ && count_ < enough_lines(options_);
    }
    has_lines_ |= taken > 0;
    lines_.print_lines(block, taken);
  }
  return count_ < enough_lines(options_) || lines_.owes_context();
}

bool FileSearch::report_piece(const Block& block) {
  if (options_.max_count == 0) return false;
  const bool is_last = block.kind == Block::Kind::last_piece;
  const bool prints = options_.report == Report::lines && !block.is_binary;
  if (prints) lines_.print_piece(block);
  const bool is_first_hit = !long_line_matches_ && !block.hits.empty();
  long_line_matches_ |= is_first_hit;
  if (options_.invert ? is_last && !long_line_matches_ : is_first_hit) {
    ++count_;
    binary_matches_ = options_.report == Report::lines && block.is_binary;
  }
  if (is_last) {
    long_line_matches_ = false;
    selected_end_ = block.offset + block.text.size() + 1;
  }
  const bool needs_line_end = prints || options_.max_count != FindOptions::kNoLimit;
  return !binary_matches_ && (count_ < enough_lines(options_) || (needs_line_end && !is_last));
}

void FileSearch::deliver() {
  Output& out = standard_output();
  if (has_lines_ && !has_delivered_) {
    std::string separator;
    if (options_.group_separator && run_.has_selected) run_.printer.separator(separator);
    out << separator;
    has_delivered_ = true;
  }
  out << output_;
  output_.clear();
  if (is_stream() || options_.line_buffered) out.flush();
}

bool FileSearch::finish() {
  const auto tell = [](const std::string& message) {
    standard_output().flush();
    warn(message);
  };
  deliver();
  if (binary_matches_) tell(label_.name + ": binary file matches");
  if (looks_like_code_page_ && !options_.no_messages) tell(code_page_hint(label_.name));
  if (packed_format_ != nullptr && !options_.no_messages) {
    origin_ == Origin::folder ? run_.unread.add(label_.name, *packed_format_)
                              : tell("warning: " + describe_unread(label_.name, *packed_format_, true));
  }
  if (!error_.empty() && !options_.no_messages) tell(error_);
  run_.has_failed |= !error_.empty();
  run_.has_selected |= count_ > 0;

  if (was_opened_ && options_.report == Report::count) run_.printer.count(output_, label_, count_);
  if (was_opened_ && options_.report == (count_ > 0 ? Report::matching_files : Report::other_files)) {
    run_.printer.file_name(output_, label_);
  }
  deliver();
  if (path_ == "-" && count_ > 0 && count_ == options_.max_count) rewind_standard_input();
  close();
  return options_.report != Report::nothing || count_ == 0;
}

/// After -m, whoever reads standard input next goes on from the last selected line, as after grep.
void FileSearch::rewind_standard_input() const {
  if (!input_) return;
  const Format format = input_->format();
  if (!format.compressions.empty() || !format.encoding.empty()) return;
  const std::uint64_t used = selected_end_ + (format.byte_order_mark ? kByteOrderMark.size() : 0);
  const std::uint64_t excess = input_->stored_position() - std::min(used, input_->stored_position());
  os::seek_back(os::kStandardInput, excess);
}

}  // namespace sennit::cli
