#include "frame/gil.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace sennit::python {
namespace {

// Taking the GIL from a busy thread costs 5 ms, so this slows the work by a tenth at worst.
constexpr std::chrono::milliseconds kSignalPeriod(50);

/// Owned by the waiting thread or, once abandoned, by the working one.
struct Handover {
  std::shared_ptr<Job> job;
  std::mutex mutex;
  std::condition_variable changed;
  bool done = false;
  bool abandoned = false;
  std::exception_ptr failure;

  void work() {
    try {
      job->run();
    } catch (...) {
      failure = std::current_exception();
    }
    std::unique_lock lock(mutex);
    done = true;
    changed.notify_one();
    if (!abandoned) return;
    lock.unlock();
    // The job holds Python objects, so the interpreter must be the one to destroy it.
    if (nb::is_alive()) Py_AddPendingCall(destroy, this);
  }

  static int destroy(void* handover) {
    delete static_cast<Handover*>(handover);
    return 0;
  }
};

}  // namespace

void Unlocked::release() {
  thread_ = PyThread_get_thread_ident();
  due_ = std::chrono::steady_clock::now() + kSignalPeriod;
  state_ = PyEval_SaveThread();
}

void Unlocked::check_signals_if_due() {
  if (PyThread_get_thread_ident() != thread_ || std::chrono::steady_clock::now() < due_) return;
  const nb::gil_scoped_acquire locked;
  if (PyErr_CheckSignals() != 0) nb::raise_python_error();
  due_ = std::chrono::steady_clock::now() + kSignalPeriod;
}

void run_or_abandon(const std::shared_ptr<Job>& job) {
  auto handover = std::make_unique<Handover>();
  handover->job = job;
  std::thread thread(&Handover::work, handover.get());
  for (bool done = false; !done;) {
    {
      const Unlocked unlocked;
      std::unique_lock lock(handover->mutex);
      done = handover->changed.wait_for(lock, kSignalPeriod, [&] { return handover->done; });
    }
    if (done || PyErr_CheckSignals() == 0) continue;
    std::unique_lock lock(handover->mutex);
    handover->abandoned = !handover->done;
    const bool abandoned = handover->abandoned;
    lock.unlock();
    abandoned ? thread.detach() : thread.join();
    if (abandoned) static_cast<void>(handover.release());  // NOLINT(bugprone-unused-return-value)
    nb::raise_python_error();
  }
  thread.join();
  if (handover->failure) std::rethrow_exception(handover->failure);
}

}  // namespace sennit::python
