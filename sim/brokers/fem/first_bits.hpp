// The leads of draws, eight to a vector of the compiler's, which every processor of note has.
#pragma once

#include <bit>
#include <cstdint>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace brokerage {

using EightLeads [[gnu::vector_size(16)]] = std::int16_t;

/// As first_bits(), on any processor.
inline unsigned first_bits_by_shifts(EightLeads early, EightLeads late) {
  using Words [[gnu::vector_size(16)]] = std::uint64_t;
  const auto both = std::bit_cast<Words>(((early < 0) & 1) | ((late < 0) & 0x100));
  std::uint64_t bits = both[0] | both[1] << 4;
  bits |= bits >> 15;
  return (bits | bits >> 30) & 0xFFFF;
}

/// Bit i is the first bit of lead i.
inline unsigned first_bits(EightLeads early, EightLeads late) {
#ifdef __SSE2__
  return _mm_movemask_epi8(_mm_packs_epi16(std::bit_cast<__m128i>(early), std::bit_cast<__m128i>(late)));
#else
  return first_bits_by_shifts(early, late);
#endif
}

}  // namespace brokerage
