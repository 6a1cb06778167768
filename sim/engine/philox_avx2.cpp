// Philox4x64-10 (Salmon, Moraes, Dror and Shaw, 2011) with a block in each lane. Random123 has no such form.
#include <brokerage/sim/engine/philox_avx2.hpp>

#ifdef __x86_64__
#include <Random123/philox.h>
#include <immintrin.h>
#endif

namespace brokerage {

#ifdef __x86_64__
namespace avx2 {
namespace {

using Lanes [[gnu::vector_size(32)]] = std::uint64_t;

/// Of the lower 32 bits of each.
[[gnu::target("avx2")]] inline Lanes times(Lanes a, std::uint64_t b) {
  using Halves [[gnu::vector_size(32)]] = int;
  return (Lanes)__builtin_ia32_pmuludq256((Halves)a, (Halves)(Lanes{} + b));
}

/// Replaces `a` by the lower half of the product, and returns the upper half.
[[gnu::target("avx2")]] inline Lanes multiply(Lanes& a, std::uint64_t b) {
  const Lanes low = times(a, b);
  const Lanes cross = times(a >> 32, b) + (low >> 32);
  const Lanes middle = times(a, b >> 32) + (cross & 0xFFFF'FFFF);
  const Lanes high = times(a >> 32, b >> 32) + (cross >> 32) + (middle >> 32);
  a = (Lanes)_mm256_blend_epi32((__m256i)low, (__m256i)(middle << 32), 0b1010'1010);
  return high;
}

struct FourBlocks {
  Lanes a, b, c = {}, d = {};

  [[gnu::target("avx2")]] void mix(Lanes key_0, Lanes key_1) {
    const Lanes from_a = multiply(a, PHILOX_M4x64_0) ^ d ^ key_1;
    const Lanes from_c = multiply(c, PHILOX_M4x64_1) ^ b ^ key_0;
    *this = {from_c, c, from_a, a};
  }

  [[gnu::target("avx2")]] void write(std::uint64_t* words) const {
    const auto even_ab = _mm256_unpacklo_epi64((__m256i)a, (__m256i)b);
    const auto odd_ab = _mm256_unpackhi_epi64((__m256i)a, (__m256i)b);
    const auto even_cd = _mm256_unpacklo_epi64((__m256i)c, (__m256i)d);
    const auto odd_cd = _mm256_unpackhi_epi64((__m256i)c, (__m256i)d);
    auto* blocks = reinterpret_cast<__m256i*>(words);
    _mm256_storeu_si256(blocks, _mm256_permute2x128_si256(even_ab, even_cd, 0x20));
    _mm256_storeu_si256(blocks + 1, _mm256_permute2x128_si256(odd_ab, odd_cd, 0x20));
    _mm256_storeu_si256(blocks + 2, _mm256_permute2x128_si256(even_ab, even_cd, 0x31));
    _mm256_storeu_si256(blocks + 3, _mm256_permute2x128_si256(odd_ab, odd_cd, 0x31));
  }
};

// Two sets of lanes take turns, so that neither waits for its own products.
[[gnu::target("avx2"), gnu::flatten]] std::size_t fill(RunKey key, std::uint64_t channel, std::uint64_t first,
                                                       std::span<std::uint64_t> words) {
  std::size_t done = 0;
  for (; done + 8 <= words.size() / 4; done += 8) {
    FourBlocks early = {Lanes{0, 1, 2, 3} + (first + done), Lanes{} + channel};
    FourBlocks late = {early.a + 4, early.b};
    Lanes key_0 = Lanes{} + key.seed;
    Lanes key_1 = Lanes{} + key.run;
#pragma GCC unroll 10
    for (int round = 0; round < 10; ++round, key_0 += PHILOX_W64_0, key_1 += PHILOX_W64_1) {
      early.mix(key_0, key_1);
      late.mix(key_0, key_1);
    }
    early.write(&words[4 * done]);
    late.write(&words[4 * done + 16]);
  }
  return done;
}

}  // namespace
}  // namespace avx2

std::size_t fill_with_blocks_by_avx2(RunKey key, Channel channel, std::uint64_t first, std::span<std::uint64_t> words) {
  if (!static_cast<bool>(__builtin_cpu_supports("avx2"))) return 0;
  return avx2::fill(key, static_cast<std::uint64_t>(channel), first, words);
}
#else
std::size_t fill_with_blocks_by_avx2(RunKey, Channel, std::uint64_t, std::span<std::uint64_t>) { return 0; }
#endif

}  // namespace brokerage
