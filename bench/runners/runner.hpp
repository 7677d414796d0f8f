// What the C++ runners share: reading workloads, timing, and the line that bench/run.py reads.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sennit::bench {

/// Exit codes: the runner was built without the peer; the peer refuses this input.
inline constexpr int kMissingPeer = 77;
inline constexpr int kCannot = 78;

inline std::string read_file(const std::filesystem::path& path) {
  std::string content(std::filesystem::file_size(path), '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(content.data(), std::ssize(content)))
    throw std::runtime_error("cannot read " + path.string());
  return content;
}

inline std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return lines;
}

/// A field of /proc/self/status, in bytes.
inline double memory_figure(const std::string& name) {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (word == name && status >> word) return std::stod(word) * 1024;
  }
  return 0;
}

template <class Work>
double seconds_of(Work&& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The median of as many runs as start within `budget` seconds.
template <class Work>
double median_seconds(Work&& work, double budget = 0.2) {
  std::vector<double> times;
  double spent = 0;
  while (spent < budget) spent += times.emplace_back(seconds_of(work));
  std::ranges::sort(times);
  return (times[(times.size() - 1) / 2] + times[times.size() / 2]) / 2;
}

/// `answer` must be the same for all contenders of a row. For every figure but "work", lower is better.
inline void report(unsigned long long answer, std::initializer_list<std::pair<const char*, double>> figures) {
  std::printf("{\"answer\": %llu", answer);
  for (const auto& [name, value] : figures) std::printf(", \"%s\": %.9g", name, value);
  std::puts("}");
}

}  // namespace sennit::bench
