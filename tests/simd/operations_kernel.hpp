// Checks one level's operations against their definitions, lane by lane.

void check_byte_operations(std::string_view a, std::string_view b) {
  const Bytes left = load(a.data());
  const Bytes indices = load(b.data()) & 0x8F;
  const Bytes found = lookup16(left, indices);
  const Bytes repeated = repeat16(a.data());
  Mask signs = 0;
  Mask equal = 0;
  for (std::size_t i = 0; i < kVectorBytes; ++i) {
    signs |= Mask{left[i] >= 128} << i;
    equal |= Mask{a[i] == b[i]} << i;
    EXPECT_EQ(int{found[i]}, indices[i] >= 128 ? 0 : int{left[i / 16 * 16 + indices[i]]});
    EXPECT_EQ(int{repeated[i]}, int{left[i % 16]});
  }
  EXPECT_EQ(sign_mask(left), signs);
  EXPECT_EQ(equal_mask(left, load(b.data())), equal);
}

void check_word_operations(const std::uint32_t* table, const std::uint32_t* indices) {
  const auto positions = load<std::uint32_t>(indices);
  const auto values = gather(table, positions);
  const Mask zeros = equal_mask(values, Vec<std::uint32_t>{});
  std::vector<std::uint32_t> expected;
  for (std::size_t i = 0; i < kLanes<std::uint32_t>; ++i) {
    EXPECT_EQ(std::uint32_t{values[i]}, table[indices[i]]);
    if (table[indices[i]] == 0) expected.push_back(indices[i]);
  }
  std::uint32_t packed[kLanes<std::uint32_t>];
  EXPECT_EQ(std::vector<std::uint32_t>(packed, compress(packed, positions, zeros)), expected);
}

void check_partial_loads() {
  test::GuardedMemory memory;
  for (std::size_t count = 0; count <= kVectorBytes; ++count) {
    const Bytes loaded = load_partial(memory.at_end(std::string(count, 'x')).data(), count);
    EXPECT_EQ(equal_mask(loaded, splat<std::uint8_t>('x')), first_lanes(count));
    EXPECT_EQ(any(loaded), count != 0);
    EXPECT_FALSE(any(loaded & ~splat<std::uint8_t>('x')));
  }
}
