#pragma once

#include <brokerage/sim/engine/streams.hpp>

namespace brokerage {

/// As fill_with_blocks(), ten blocks at a time. Returns how many it wrote: none without AVX2 and BMI2.
std::size_t fill_with_blocks_by_avx2(RunKey key, Channel channel, std::uint64_t first, std::span<std::uint64_t> words);

}  // namespace brokerage
