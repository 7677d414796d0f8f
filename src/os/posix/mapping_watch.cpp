#ifndef _WIN32

#include "os/mapping_watch.hpp"

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>

namespace sennit::detail::os {

/// One of a list that only grows, so that a signal handler can walk it without a lock.
struct WatchedMapping {
  std::string path;
  std::string message;
  FileStatus status;
  std::string_view bytes;
  WatchedMapping* next;
  std::atomic<bool> is_mapped = true;
};

namespace {

constexpr std::array kFatalSignals = {SIGBUS, SIGSEGV, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
/// An index may have thousands of shards, and each look is a system call.
constexpr int kMostCheckedAtOnce = 64;

const char* program_name = nullptr;
int failure_code = 0;
std::array<struct sigaction, kFatalSignals.size()> earlier_actions;
std::atomic<WatchedMapping*> newest = nullptr;
std::atomic<WatchedMapping*> next_to_check = nullptr;

[[noreturn]] void report(const WatchedMapping& mapping) {
  static std::atomic<bool> is_reported = false;
  // Several threads may fault at once. The first prints; the others wait for it to end the process.
  while (is_reported.exchange(true)) std::this_thread::yield();
  write_all(kStandardError, mapping.message);
  std::_Exit(failure_code);
}

/// A file that was removed, or replaced by renaming, lives on unchanged for its mapping.
void check(const WatchedMapping& mapping) {
  if (!mapping.is_mapped) return;
  const std::optional<FileStatus> now = os::status(mapping.path);
  const FileStatus& then = mapping.status;
  if (now && now->identity == then.identity && (now->size != then.size || now->modified != then.modified))
    report(mapping);
}

void on_fatal_signal(int number, siginfo_t* info, void* /*context*/) {
  for (const WatchedMapping* mapping = newest; mapping != nullptr; mapping = mapping->next) {
    const std::uintptr_t offset = reinterpret_cast<std::uintptr_t>(info->si_addr) -
                                  reinterpret_cast<std::uintptr_t>(mapping->bytes.data());
    if (number == SIGBUS && mapping->is_mapped && offset < mapping->bytes.size()) report(*mapping);
    check(*mapping);
  }
  // No file is to blame, so the signal takes its usual course. A fault comes again by itself.
  for (std::size_t i = 0; i < kFatalSignals.size(); ++i)
    ::sigaction(kFatalSignals[i], &earlier_actions[i], nullptr);
  if (number != SIGSEGV || info->si_code <= 0) std::raise(number);
}

void start_watch() {
  struct sigaction action = {};
  action.sa_sigaction = on_fatal_signal;
  action.sa_flags = SA_SIGINFO;
  for (std::size_t i = 0; i < kFatalSignals.size(); ++i)
    ::sigaction(kFatalSignals[i], &action, &earlier_actions[i]);
  try {
    std::thread([] {
      for (;; check_mapped_files()) std::this_thread::sleep_for(std::chrono::milliseconds(200));
    }).detach();
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch)
    // Where no thread may start, the other checks remain.
  }
}

}  // namespace

void watch_mapped_files(const char* program, int exit_code) {
  program_name = program;
  failure_code = exit_code;
}

void check_mapped_files() noexcept {
  const int saved_errno = errno;
  WatchedMapping* mapping = next_to_check;
  if (mapping == nullptr) mapping = newest;
  for (int i = 0; i < kMostCheckedAtOnce && mapping != nullptr; ++i, mapping = mapping->next) check(*mapping);
  next_to_check = mapping;
  errno = saved_errno;
}

WatchedMapping* start_watching(const std::filesystem::path& path, const FileStatus& status,
                               std::string_view bytes) {
  if (program_name == nullptr) return nullptr;
  const std::string message =
      program_name + (": " + path.string()) +
      " was overwritten or cut while in use; to update it safely, write a new file and "
      "rename it\n";
  auto* mapping = new WatchedMapping{path, message, status, bytes, newest};
  while (!newest.compare_exchange_weak(mapping->next, mapping)) {
  }
  if (mapping->next == nullptr) start_watch();
  return mapping;
}

void stop_watching(WatchedMapping* mapping) noexcept {
  if (mapping == nullptr) return;
  check(*mapping);
  mapping->is_mapped = false;
}

}  // namespace sennit::detail::os

#endif
