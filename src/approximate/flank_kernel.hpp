// Keeps the members whose flanks fit a text's.
//
// Plainly: follow a flank outwards from the key while it equals the text. Each error then skips a character
// and allows one more shift either way, of which the one that goes furthest is taken. That needs no more
// errors than an alignment does. The trick: a flank is a 64-bit lane with 0xFF for each character that is
// equal or passed, so that adding 1 finds the end of the run.

using FlankWords = Vec<std::uint64_t>;

SENNIT_INLINE std::uint64_t* keep_fitting_within(std::span<const std::uint64_t> members,
                                                 const approximate::Flanks* flanks,
                                                 const approximate::TextFlanks& text, std::size_t slack,
                                                 std::size_t errors, std::uint64_t* to) {
  constexpr std::size_t kMembers = kVectorBytes / sizeof(approximate::Flanks);
  constexpr std::size_t kMostShifts = 2 * approximate::Flanks::kMostErrors + 1;
  constexpr Mask kLastBytes = 0x8000800080008000;
  const FlankWords is_after = -(lane_numbers<std::uint64_t>() & 1);
  const Bytes other_side = (lane_numbers() & 15) ^ 8;
  Bytes shifted[kMostShifts];
  for (std::size_t shift = 0; shift <= 2 * slack; ++shift) {
    const std::uint64_t before = __builtin_bswap64(simd::load_word(text.before - slack + shift));
    shifted[shift] = (Bytes)((~is_after & before) | (is_after & simd::load_word(text.after - slack + shift)));
  }
  for (std::size_t at = 0; at < members.size(); at += kMembers) {
    const Bytes rows = load(flanks + at);
    const auto fits_any = (FlankWords)(rows == 0);
    FlankWords passed = {};
    // In a flank's last byte: minus how many of the numbers of errors reach its end.
    Bytes enough = {};
    for (std::size_t used = 0; used <= errors; ++used) {
      const std::size_t moved = used < slack ? used : slack;
      const FlankWords free = fits_any | passed;
      FlankWords reached = {};
      for (std::size_t shift = slack - moved; shift <= slack + moved; ++shift) {
        const FlankWords fits = free | (FlankWords)(rows == shifted[shift]);
        reached |= fits & ~(fits + 1);
      }
      enough += (Bytes)reached;
      passed = reached << 8 | 0xFF;
    }
    // A side that takes e errors counts errors + 1 - e.
    const Bytes both = enough + lookup16(enough, other_side) + static_cast<std::uint8_t>(errors + 1);
    for (Mask near = sign_mask(both) & kLastBytes; near != 0; near &= near - 1) {
      const std::size_t member = at + __builtin_ctzll(near) / sizeof(approximate::Flanks);
      if (member < members.size()) *to++ = members[member];
    }
  }
  return to;
}

/// The usual numbers of errors have their loops unrolled.
std::uint64_t* keep_fitting(std::span<const std::uint64_t> members, const approximate::Flanks* flanks,
                            const approximate::TextFlanks& text, std::uint64_t* to) {
  if (text.errors == 0) return keep_fitting_within(members, flanks, text, 0, 0, to);
  if (text.slack == 1) return keep_fitting_within(members, flanks, text, 1, 1, to);
  if (text.slack == 2) return keep_fitting_within(members, flanks, text, 2, 2, to);
  return keep_fitting_within(members, flanks, text, text.slack, text.errors, to);
}
