// Long work: letting other threads run, and stopping at Ctrl-C.
// A `cost` is a rough count of simple steps, such as bytes to scan or cells to fill.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>

#include "frame/module.hpp"

namespace sennit::python {

/// Below this cost, handing the GIL over would take about as long as the work.
inline constexpr std::size_t kReleaseCost = 1 << 14;
/// Below this cost, work ends before anyone would reach for Ctrl-C.
inline constexpr std::size_t kInterruptCost = 1 << 25;

/// Releases the GIL for its lifetime, unless the work is short.
class Unlocked {
 public:
  explicit Unlocked(std::size_t cost = SIZE_MAX) {
    if (cost >= kReleaseCost) release();
  }
  ~Unlocked() {
    if (state_ != nullptr) PyEval_RestoreThread(state_);
  }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;

  /// Call between slices of work, or from a progress callback. Every 50 ms it runs Python's signal
  /// handlers, and throws what they raise. On other threads than the creator's it does nothing.
  void check_signals() {
    if (state_ != nullptr) check_signals_if_due();
  }

 private:
  void release();
  void check_signals_if_due();

  PyThreadState* state_ = nullptr;
  unsigned long thread_ = 0;
  std::chrono::steady_clock::time_point due_;
};

struct Job {
  virtual ~Job() = default;
  virtual void run() = 0;
};

/// Runs the job on a thread of its own, and waits for it or for a signal handler to raise.
void run_or_abandon(const std::shared_ptr<Job>& job);

/// Returns work(), run without the GIL, for a library call that cannot be cut into slices. On Ctrl-C the
/// call is left to end in the background. So `work` must capture everything BY VALUE (a Text, a Texts and
/// an Array are cheap to copy), and must change nothing that Python can see. It is destroyed with the GIL.
template <class Work>
auto interruptible(std::size_t cost, Work work) {
  if (cost < kInterruptCost) {
    const Unlocked unlocked(cost);
    return work();
  }
  struct Task : Job {
    explicit Task(Work&& given) : work(std::move(given)) {}
    void run() override { result.emplace(work()); }
    Work work;
    std::optional<std::invoke_result_t<Work&>> result;
  };
  const auto task = std::make_shared<Task>(std::move(work));
  run_or_abandon(task);
  return std::move(*task->result);  // NOLINT(bugprone-unchecked-optional-access): run set it or threw.
}

}  // namespace sennit::python
