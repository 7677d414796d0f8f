#include "matcher/column.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "frame/results.hpp"
#include "matcher/replace.hpp"

namespace sennit::python {
namespace {

/// Rows in a part: their descriptions stay in the cache, yet handing out a part costs nothing.
constexpr std::size_t kMostPartRows = 2048;

nb::object libraries() {
  return nb::module_::import_("sennit._columns");
}

bool is_plain_list(nb::handle texts) {
  return PyList_Check(texts.ptr()) || PyTuple_Check(texts.ptr());
}

/// Runs work(pause) on each of several threads, while this one waits and calls `own_pause`. Once any of
/// them has thrown, every pause throws.
void run_threads(std::size_t count, const Pause& own_pause, const std::function<void(const Pause&)>& work) {
  std::mutex mutex;
  std::condition_variable changed;
  std::size_t ended = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto guarded = [&](const Pause& step) {
    try {
      step();
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  const Pause pause = [&] {
    if (failed) throw std::exception();
  };

  std::vector<std::thread> threads;
  guarded([&] {
    while (threads.size() < count) {
      threads.emplace_back([&] {
        guarded([&] { work(pause); });
        const std::scoped_lock lock(mutex);
        ++ended;
        changed.notify_one();
      });
    }
    for (bool done = false; !done; own_pause()) {
      std::unique_lock lock(mutex);
      done = changed.wait_for(lock, std::chrono::milliseconds(50), [&] { return ended == count; });
    }
  });
  for (std::thread& thread : threads) thread.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

Column::Column(nb::handle texts, nb::handle threads) : input_(texts), threads_(to_size(threads, "threads")) {
  constexpr std::size_t kMostThreads = 1024;
  if (threads_ == 0) threads_ = std::max(1U, std::thread::hardware_concurrency());
  threads_ = std::min(threads_, kMostThreads);

  const nb::object source = is_plain_list(texts) ? nb::borrow(texts) : libraries().attr("unwrap")(texts);
  if (!is_plain_list(source) && ArrowColumn::is_offered_by(source)) {
    const ArrowColumn& arrow = arrow_.emplace(source);
    kind_ = arrow.kind();
    size_ = arrow.size();
    // The first rows stand for all.
    std::vector<Units> rows(std::min(size_, kMostPartRows));
    arrow.read(0, rows);
    for (const Units& row : rows) cost_ += row.size;
    cost_ = (cost_ / std::max<std::size_t>(rows.size(), 1) + 8) * size_;
  } else {
    read_list(source);
  }
  if (cost_ < kSliceUnits) threads_ = 1;
  part_rows_ = std::clamp<std::size_t>(threads_ == 1 ? size_ : size_ / (8 * threads_), 1, kMostPartRows);
}

void Column::read_list(nb::handle texts) {
  items_ = items_of(texts, "texts");
  size_ = PyTuple_GET_SIZE(items_.ptr());
  rows_.reserve(size_);
  const auto label = [](std::size_t i) { return "texts[" + std::to_string(i) + "]"; };
  for (std::size_t i = 0; i < size_; ++i) {
    PyObject* item = PyTuple_GET_ITEM(items_.ptr(), i);
    if (item == Py_None) {
      rows_.emplace_back();
      continue;
    }
    const bool is_immutable = PyUnicode_Check(item) || PyBytes_Check(item);
    const Text text = is_immutable ? Text(item) : buffers_.emplace_back(item, label(i).c_str());
    if (kind_ == TextKind::any) kind_ = text.kind();
    if (text.kind() != kind_) Text::throw_mixed(text.kind(), label(i), "the texts before it");
    cost_ += rows_.emplace_back(text.units()).size + 8;
  }
}

std::span<const Units> Column::read_part(std::size_t index, std::vector<Units>& buffer) const {
  const std::size_t first = index * part_rows_;
  const std::size_t count = std::min(part_rows_, size_ - first);
  if (!arrow_.has_value()) return std::span(rows_).subspan(first, count);
  buffer.resize(count);
  arrow_->read(first, buffer);
  return buffer;
}

void Column::for_each_part(bool needs_gil, const std::function<void(const Part&)>& run) const {
  std::atomic<std::size_t> next = 0;
  const auto work = [&](const Pause& pause) {
    std::vector<Units> buffer;
    for (std::size_t index = next++; index < parts(); index = next++) {
      pause();
      run({index, index * part_rows_, read_part(index, buffer), pause});
    }
  };
  Pacer pacer(cost_, !needs_gil);
  if (needs_gil || threads_ == 1 || parts() < 2) return work(pacer.pause());
  run_threads(std::min(threads_, parts()), pacer.pause(), work);
}

nb::object Column::to_list(const std::function<nb::object(std::size_t)>& value) const {
  return like_input(python::to_list(rows_, [&](const Units& row) -> nb::object {
    return row.data == nullptr ? nb::none() : value(&row - rows_.data());
  }));
}

ArrowResult Column::start_result(const char* format) const {
  ArrowResult result(format, size_);
  std::vector<std::uint8_t> validity((size_ + 7) / 8, 0xFF);
  std::vector<Units> buffer;
  for (std::size_t index = 0; arrow_.has_value() && arrow_->may_have_nulls() && index < parts(); ++index) {
    for (std::size_t at = index * part_rows_; const Units& row : read_part(index, buffer)) {
      if (row.data == nullptr) {
        validity[at / 8] &= ~(1U << at % 8);
        ++result.null_count;
      }
      ++at;
    }
  }
  result.add_buffer(std::move(validity));
  return result;
}

nb::object Column::finish(ArrowResult result) const {
  return like_input(offer(std::move(result)));
}

nb::object Column::like_input(nb::object result) const {
  return is_plain_list(input_) ? std::move(result) : libraries().attr("wrap")(result, input_);
}

}  // namespace sennit::python
