// The filtered search: collect a batch of candidates, verify it, and let what failed improve the probes.
// Collecting apart from verifying keeps the vector loop free of calls and drains each mask whole.

using search::Hits;
using search::Scan;
using search::Stop;

#include "search/probe_kernel.hpp"

#include "search/short_kernel.hpp"

/// A false candidate costs about as much as one more probe does over this many bytes.
inline constexpr std::size_t kBytesPerMiss = 32 * kVectorBytes;
inline constexpr std::size_t kMissesPerRetuning = 8;
/// With a candidate every so many bytes, making every mask costs less than mispredicting which to make.
inline constexpr std::size_t kDenseSpacing = 12 * kVectorBytes;

/// `mask` without the starts before `at`.
SENNIT_INLINE Mask from_start(Candidates candidates, std::size_t at) {
  return candidates.mask & ~first_lanes(at - std::min(at, candidates.base));
}

/// Counts or lists candidates that are known to match, a mask at a time. The pattern has at most 8 bytes.
template <bool lists>
Stop take_exact(Scan& scan, std::span<const Candidates> batch) {
  const std::size_t step = scan.hits.overlapping() ? 1 : scan.pattern.size();
  const Mask spread = first_lanes(step) - 1;
  std::size_t count = 0;
  std::size_t at = scan.at;
  for (const Candidates candidates : batch) {
    Mask mask = candidates.mask;
    if (step > 1) {
      mask = from_start(candidates, at);
      // The product marks the step - 1 starts that each match covers; the first overlap shows before any
      // carry.
      if ((mask * spread & mask) != 0) {
        for (Mask rest = std::exchange(mask, 0); rest != 0;) {
          const Mask lowest = rest & -rest;
          mask |= lowest;
          rest &= ~(lowest * (spread + 1));
        }
      }
      if (mask != 0) at = candidates.base + 63 - std::countl_zero(mask) + step;
    }
    if (lists && !scan.hits.add_all(candidates.base, mask)) return Stop::satisfied;
    count += std::popcount(mask);
  }
  if (!lists) scan.hits.add_count(count);
  scan.at = at;
  return Stop::at_end;
}

/// Adds the true candidates to the hits. If `exact`, they all are.
template <bool exact>
Stop verify(Scan& scan, std::span<const Candidates> batch) {
  const char* const text = scan.text.data();
  const std::string_view pattern = scan.pattern;
  Hits& hits = scan.hits;
  const std::size_t step = hits.overlapping() ? 1 : pattern.size();
  const char* miss = nullptr;
  std::size_t at = scan.at;
  std::size_t verification_cost = scan.verification_cost;
  for (const Candidates candidates : batch) {
    for (Mask mask = candidates.mask; mask != 0; mask &= mask - 1) {
      const std::size_t start = candidates.base + std::countr_zero(mask);
      if (start < at) continue;
      if constexpr (!exact) {
        if (verification_cost > start + pattern.size() + 1024) {
          if (miss != nullptr) scan.probes.add_rejecting(pattern, miss);
          scan.at = start;
          return Stop::wasteful;
        }
        const std::size_t agreed = search::agreement(text + start, pattern);
        verification_cost = std::max(verification_cost, start) + 1 + agreed / 8;
        if (agreed != pattern.size()) {
          miss = text + start;
          ++scan.misses;
          continue;
        }
      }
      if (!hits.add(start)) return Stop::satisfied;
      at = start + step;
    }
  }
  scan.at = at;
  scan.verification_cost = verification_cost;
  if (miss != nullptr && scan.misses >= kMissesPerRetuning) {
    const std::size_t reached = miss - text;
    if (reached - scan.misses_since < scan.misses * kBytesPerMiss) scan.probes.add_rejecting(pattern, miss);
    scan.misses = 0;
    scan.misses_since = reached;
  }
  return Stop::at_end;
}

/// Over fewer bytes than this, a call to memchr that finds its byte at once would show in the time.
inline constexpr std::size_t kAmortisesMemchr = 16 * 1024;

/// Decides the starts from scan.at to `end` by their probes.
Stop probe(Scan& scan, std::size_t end) {
  if (scan.at + kAmortisesMemchr <= end) {
    // Until the rarest byte occurs, the other probes have nothing to reject.
    const std::size_t rarest = scan.probes[0];
    scan.at = std::min(end, scan.text.substr(rarest, end).find(scan.pattern[rarest], scan.at));
  }
  Candidates batch[kBatchRoom];
  const bool wants_one = scan.hits.goal() == Hits::Goal::first;
  while (scan.at < end) {
    const std::size_t enough = wants_one ? 1 : scan.dense ? kLargestBatch : kMissesPerRetuning;
    Candidates* batch_end = batch;
    const std::size_t reached = kCollect[scan.probes.size() - 1](scan, end, batch_end, batch + enough);
    const std::span<const Candidates> found(batch, batch_end);
    scan.dense = found.size() >= kMissesPerRetuning && reached - scan.at < found.size() * kDenseSpacing;
    Stop stop = Stop::at_end;
    if (scan.probes.size() < scan.pattern.size()) {
      if (!found.empty()) stop = verify<false>(scan, found);
    } else if (scan.hits.goal() == Hits::Goal::count) {
      stop = take_exact<false>(scan, found);
    } else if (scan.hits.goal() == Hits::Goal::visit) {
      stop = take_exact<true>(scan, found);
    } else {
      stop = verify<true>(scan, found);
    }
    if (stop != Stop::at_end) return stop;
    scan.at = std::max(scan.at, reached);
  }
  return Stop::at_end;
}

/// The time that probing takes per sample it replaces, in tenths of the time of a sample.
std::size_t probing_cost(std::size_t stride, std::size_t probes) {
  // The first probe is aligned, and costs a third of what the others do.
  return 3 * stride * (3 * probes - 2) / (2 * kVectorBytes);
}

inline constexpr std::size_t kSamples = 64;

/// Whether the pattern may hold each of `count` grams a stride apart, the first in the highest bit.
/// No load waits for another.
template <bool wide>
Mask take_samples(const search::Grams& grams, const char* gram, std::size_t stride, std::size_t count) {
  Mask passed = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i, gram += stride) {
    if constexpr (wide) simd::prefetch(reinterpret_cast<std::uintptr_t>(gram) + 32 * stride);
    passed = 2 * passed + grams.may_hold<wide>(gram);
  }
  return passed << (kSamples - count);
}

/// Like probe, but probes only the starts that the samples do not rule out.
Stop sample(Scan& scan, const search::Grams& grams, std::size_t end) {
  const std::size_t stride = search::Grams::stride_for(scan.pattern.size());
  const bool wide = search::Grams::is_wide(scan.pattern.size());
  const char* const grams_of_text = scan.text.data() + stride - 1;
  const auto address = reinterpret_cast<std::uintptr_t>(grams_of_text);
  // A sample that passes costs a call and a misprediction, some thirty samples, and then its probing.
  const std::size_t cost = probing_cost(stride, scan.probes.size());
  const int too_many = 3 + kSamples * cost / (300 + cost);
  std::size_t base = std::min(end, scan.at + -(address + scan.at) % 16);
  Stop stop = probe(scan, base);
  while (stop == Stop::at_end && base + stride <= end) {
    const std::size_t count = base + kSamples * stride <= end ? kSamples : (end - base) / stride;
    std::size_t next = base + count * stride;
    if (scan.ahead != 0 && stride < 160) {  // The samples touch most cache lines.
      for (std::size_t at = base; at < next; at += 128) simd::prefetch_in_streams(address + at, scan.ahead);
    }
    Mask passed = wide ? take_samples<true>(grams, grams_of_text + base, stride, count)
                       : take_samples<false>(grams, grams_of_text + base, stride, count);
    if (std::popcount(passed) >= too_many) {
      next = std::min(end, base + 4 * kSamples * stride);
      stop = probe(scan, next);
      passed = 0;
    }
    for (; passed != 0 && stop == Stop::at_end; passed ^= std::bit_floor(passed)) {
      const std::size_t first = base + std::countl_zero(passed) * stride;
      scan.at = std::max(scan.at, first);
      stop = probe(scan, first + stride);
    }
    base = next;
    if (stop == Stop::at_end) scan.at = std::max(scan.at, base);
  }
  return stop == Stop::at_end ? probe(scan, end) : stop;
}

/// probe for a text with fewer starts than a vector has lanes.
Stop probe_few(Scan& scan, std::size_t end) {
  const Mask mask =
      few_candidates(scan.text.data(), scan.starts(), scan.pattern.data(), scan.probes.best_pair());
  const Candidates candidates = {0, mask & first_lanes(end)};
  const Stop stop = verify<false>(scan, {&candidates, 1});
  if (stop == Stop::at_end) scan.at = std::max(scan.at, end);
  return stop;
}
