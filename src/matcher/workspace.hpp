// The working memory of a search. Each thread keeps one between searches, so that short texts cost no
// allocation.
#pragma once

#include <bit>
#include <memory>
#include <vector>

#include "matcher/filter.hpp"
#include "os/per_thread.hpp"
#include "sennit/matcher.hpp"
#include "unicode/folded_text.hpp"

namespace sennit::detail::matcher {

/// At least `size` items, whatever they hold.
template <class T>
T* room_for(std::vector<T>& items, std::size_t size) {
  if (items.size() < size) items.resize(size);
  return items.data();
}

/// A set of offsets in a window, which puts unordered hits in order in linear time.
class OffsetSet {
 public:
  void reset(std::size_t size) { words_.assign(size / 64 + 1, 0); }

  /// Whether `offset` is new.
  bool insert(std::size_t offset) {
    const std::uint64_t before = words_[offset / 64];
    words_[offset / 64] = before | std::uint64_t{1} << offset % 64;
    return (before >> offset % 64 & 1) == 0;
  }

  template <class Visit>
  void for_each(Visit&& visit) const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t bits = words_[i]; bits != 0; bits &= bits - 1)
        visit(64 * i + std::countr_zero(bits));
    }
  }

 private:
  std::vector<std::uint64_t> words_;
};

struct Workspace {
  unicode::FoldedText folded;
  std::vector<Hit> hits;
  std::vector<std::uint32_t> by_offset;  ///< An automaton's outputs, or indices of hits.
  std::vector<std::uint32_t> links;
  OffsetSet offsets;
  std::vector<Match> matches;
  std::vector<Line> lines;
  std::int64_t unreported_cycles = 0;  ///< For the learner.
};

/// Borrows the thread's workspace, or makes one if a search further up the stack has it.
class WorkspaceLoan {
 public:
  WorkspaceLoan() : spare_(spare()), workspace_(std::move(spare_)) {
    if (workspace_ == nullptr) [[unlikely]]
      workspace_ = std::make_unique<Workspace>();
  }
  ~WorkspaceLoan() {
    constexpr std::size_t kMostKept = 1 << 18;  // Items. Only huge patterns need more.
    if (workspace_->by_offset.size() + workspace_->hits.capacity() + workspace_->folded.mapped_size() <=
        kMostKept) {
      spare_.swap(workspace_);
    }
  }
  WorkspaceLoan(const WorkspaceLoan&) = delete;
  WorkspaceLoan& operator=(const WorkspaceLoan&) = delete;

  Workspace& operator*() const { return *workspace_; }

 private:
  static std::unique_ptr<Workspace>& spare() { return os::per_thread<std::unique_ptr<Workspace>>(); }

  std::unique_ptr<Workspace>& spare_;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace sennit::detail::matcher
