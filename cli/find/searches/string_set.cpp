#include "find/searches/string_set.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstring>
#include <new>

#include "sennit/error.hpp"

namespace sennit::cli {
namespace {

__extension__ using Wide = unsigned __int128;

constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  const Wide product = Wide{a} * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

template <class Word>
std::uint64_t load(const char* from) {
  Word word;
  std::memcpy(&word, from, sizeof word);
  return word;
}

/// Folds 16 bytes into the state with each wide multiplication. A short tail is read as two words that
/// overlap.
std::uint64_t hash(std::string_view key, std::uint64_t seed) {
  std::uint64_t state = (seed + key.size()) * kGoldenRatio;
  for (; key.size() > 16; key.remove_prefix(16)) {
    state = mix(load<std::uint64_t>(key.data()) ^ seed, load<std::uint64_t>(key.data() + 8) ^ state);
  }
  const char* const end = key.data() + key.size();
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  if (key.size() >= 8) {
    first = load<std::uint64_t>(key.data());
    last = load<std::uint64_t>(end - 8);
  } else if (key.size() >= 4) {
    first = load<std::uint32_t>(key.data());
    last = load<std::uint32_t>(end - 4);
  } else {
    for (const unsigned char byte : key) first = first << 8 | byte;
  }
  return mix(mix(first ^ seed, last ^ state), kGoldenRatio);
}

/// Zeroed, and on huge pages if large: with small ones, each look-up would miss the TLB too.
void* allocate_table(std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  const std::size_t alignment = bytes < kHugePage ? 64 : kHugePage;
  bytes = (bytes + alignment - 1) / alignment * alignment;
  void* table = std::aligned_alloc(alignment, bytes);
  if (table == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == kHugePage) ::madvise(table, bytes, MADV_HUGEPAGE);
#endif
  return std::memset(table, 0, bytes);
}

std::size_t capacity_for(std::size_t count) {
  if (count >= std::size_t{1} << 31) throw ArgumentError("-x takes at most 2,147,483,647 patterns");
  // A small table can afford to be nearly empty, so that most look-ups end at their first slot.
  return std::max(count + count / 2 + 1, std::min<std::size_t>(16 * count, 16384));
}

}  // namespace

// The seed changes from run to run, so that no list can be made to collide.
StringSet::StringSet(std::span<const std::string_view> strings)
    : strings_(strings),
      seed_(mix(std::chrono::steady_clock::now().time_since_epoch().count() ^
                    reinterpret_cast<std::uintptr_t>(this),
                kGoldenRatio)),
      capacity_(capacity_for(strings.size())),
      slots_(static_cast<Slot*>(allocate_table(capacity_ * sizeof(Slot))), std::free) {
  std::array<Probe, kBatch> probes;
  for (std::size_t first = 0; first < strings.size(); first += kBatch) {
    const std::size_t count = std::min(kBatch, strings.size() - first);
    for (std::size_t i = 0; i < count; ++i) probes[i] = start(strings[first + i]);
    for (std::size_t i = 0; i < count; ++i) {
      Slot& slot = slots_[locate(strings[first + i], probes[i])];
      if (slot.tag == 0) slot = {probes[i].tag, static_cast<std::uint32_t>(first + i)};
    }
  }
}

std::size_t StringSet::find(std::string_view key) const {
  const Slot slot = slots_[locate(key, start(key))];
  return slot.tag == 0 ? kAbsent : slot.id;
}

// A hit follows three pointers: slot, view, bytes. Each pass prefetches what the next one reads.
void StringSet::find(std::span<const std::string_view> keys, std::span<std::size_t> ids) const {
  std::array<Probe, kBatch> probes;
  for (std::size_t i = 0; i < keys.size(); ++i) probes[i] = start(keys[i]);
  std::array<std::size_t, kBatch> candidates;
  std::size_t count = 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    probes[i].slot = next_candidate(probes[i]);
    const Slot slot = slots_[probes[i].slot];
    __builtin_prefetch(strings_.data() + slot.id);
    ids[i] = kAbsent;
    candidates[count] = i;
    count += slot.tag != 0 ? 1 : 0;
  }
  for (const std::size_t i : std::span(candidates).first(count)) {
    __builtin_prefetch(strings_[slots_[probes[i].slot].id].data());
  }
  for (const std::size_t i : std::span(candidates).first(count)) {
    const Slot slot = slots_[locate(keys[i], probes[i])];
    if (slot.tag != 0) ids[i] = slot.id;
  }
}

StringSet::Probe StringSet::start(std::string_view key) const {
  const std::uint64_t value = hash(key, seed_);
  const std::size_t slot = (value >> 32) * capacity_ >> 32;
  __builtin_prefetch(&slots_[slot]);
  return {slot, static_cast<std::uint32_t>(value) | 1};
}

std::size_t StringSet::next_candidate(Probe probe) const {
  for (;; ++probe.slot) {
    if (probe.slot == capacity_) probe.slot = 0;
    const std::uint32_t tag = slots_[probe.slot].tag;
    if (tag == 0 || tag == probe.tag) return probe.slot;
  }
}

std::size_t StringSet::locate(std::string_view key, Probe probe) const {
  for (;; ++probe.slot) {
    probe.slot = next_candidate(probe);
    const Slot slot = slots_[probe.slot];
    if (slot.tag == 0 || strings_[slot.id] == key) return probe.slot;
  }
}

}  // namespace sennit::cli
