/// The slots of a bucket whose bits under `mask` are `wanted`.
inline Mask matching_slots(const std::uint32_t* bucket, std::uint32_t mask, std::uint32_t wanted) {
  Mask found = 0;
  for (std::size_t slot = 0; slot < dictionary::kBucketSlots; slot += kLanes<std::uint32_t>)
    found |= equal_mask(load<std::uint32_t>(bucket + slot) & mask, splat(wanted)) << slot;
  return found;
}
