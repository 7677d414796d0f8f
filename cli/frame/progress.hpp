// One line on stderr that shows how far long work has come. It appears only on a terminal, and only
// once the work has taken half a second.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <string>

namespace sennit::cli {

/// "512 B", "1.5 MB": powers of 1000.
std::string format_bytes(std::uint64_t bytes);

/// Any thread may report. Destruction erases the line.
class Progress {
 public:
  /// `total` is 0 if unknown. `unit` names what is counted, in the plural; empty for bytes.
  explicit Progress(std::string label, std::uint64_t total = 0, std::string unit = {});
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { erase(); }

  void advance(std::uint64_t amount) { draw(done_ += amount); }
  void set(std::uint64_t done) { draw(done_ = done); }

  /// Takes the line off the screen until the next report.
  static void erase();
  /// Erases the line and shows it no more, since standard output may reach the same screen.
  static void make_way_for_output();

 private:
  using Clock = std::chrono::steady_clock;

  void draw(std::uint64_t done);

  std::string label_;
  std::uint64_t total_;
  std::string unit_;
  bool enabled_;
  std::atomic<std::uint64_t> done_ = 0;
  Clock::time_point next_draw_;
};

}  // namespace sennit::cli
