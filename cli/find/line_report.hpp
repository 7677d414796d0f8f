// Turns one input's searched blocks, taken in order, into printed lines with their numbers and context.
#pragma once

#include <deque>
#include <optional>
#include <string>

#include "find/block.hpp"
#include "find/printer.hpp"

namespace sennit::cli {

class LineReport {
 public:
  /// Appends to `out`.
  LineReport(const FindOptions& options, const Search& search, const Printer& printer, const FileLabel& file,
             std::string& out)
      : options_(options), search_(search), printer_(printer), file_(file), out_(out) {}

  /// Prints the first `count` of the block's selected lines.
  void print_lines(const Block& block, std::size_t count);
  /// Prints the hits in a piece of a long line.
  void print_piece(const Block& block);

  /// Whether lines of trailing context are still due.
  bool owes_context() const { return after_left_ > 0; }

 private:
  void print_after(const Block& block, std::size_t limit);
  void print_before(const Block& block, std::size_t limit);
  void hold_back(const Block& block);
  /// Where the last `lines` lines before `limit` start, or the cursor; takes those found off `lines`.
  std::size_t step_back(std::string_view text, std::size_t limit, std::size_t& lines) const;
  void count_lines_to(std::string_view text, std::size_t at);
  void print_context(std::string_view terminated, std::uint64_t number, std::uint64_t offset);
  void print(const ShownLine& line);

  const FindOptions& options_;
  const Search& search_;
  const Printer& printer_;
  const FileLabel& file_;
  std::string& out_;

  std::size_t cursor_ = 0;    ///< The first line of the block that has not been printed or passed.
  std::uint64_t number_ = 1;  ///< Of the line at the cursor.
  std::size_t after_left_ = 0;
  std::optional<std::uint64_t> printed_end_;
  std::deque<std::string> held_;  ///< The unprinted lines just before the block, for -B.
};

}  // namespace sennit::cli
