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

__extension__ using Product = unsigned __int128;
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

inline std::uint64_t multiply(std::uint64_t& a, std::uint64_t b) {
  const Product product = Product{a} * b;
  a = static_cast<std::uint64_t>(product);
  return static_cast<std::uint64_t>(product >> 64);
}

/// One block, or one in each lane.
template <class Word>
struct Blocks {
  Word a, b, c = {}, d = {};

  [[gnu::target("avx2")]] void mix(Word key_0, Word key_1) {
    const Word from_a = multiply(a, PHILOX_M4x64_0) ^ d ^ key_1;
    const Word from_c = multiply(c, PHILOX_M4x64_1) ^ b ^ key_0;
    *this = {from_c, c, from_a, a};
  }
};

inline void write(const Blocks<std::uint64_t>& block, std::uint64_t* words) {
  words[0] = block.a;
  words[1] = block.b;
  words[2] = block.c;
  words[3] = block.d;
}

[[gnu::target("avx2")]] inline void write(const Blocks<Lanes>& four, std::uint64_t* words) {
  const auto even_ab = _mm256_unpacklo_epi64((__m256i)four.a, (__m256i)four.b);
  const auto odd_ab = _mm256_unpackhi_epi64((__m256i)four.a, (__m256i)four.b);
  const auto even_cd = _mm256_unpacklo_epi64((__m256i)four.c, (__m256i)four.d);
  const auto odd_cd = _mm256_unpackhi_epi64((__m256i)four.c, (__m256i)four.d);
  auto* blocks = reinterpret_cast<__m256i*>(words);
  _mm256_storeu_si256(blocks, _mm256_permute2x128_si256(even_ab, even_cd, 0x20));
  _mm256_storeu_si256(blocks + 1, _mm256_permute2x128_si256(odd_ab, odd_cd, 0x20));
  _mm256_storeu_si256(blocks + 2, _mm256_permute2x128_si256(even_ab, even_cd, 0x31));
  _mm256_storeu_si256(blocks + 3, _mm256_permute2x128_si256(odd_ab, odd_cd, 0x31));
}

/// Four blocks in lanes, and one for the scalar units, which would otherwise be idle.
struct FiveBlocks {
  Blocks<Lanes> four;
  Blocks<std::uint64_t> fifth;

  [[gnu::target("avx2")]] FiveBlocks(std::uint64_t first, std::uint64_t channel)
      : four{Lanes{0, 1, 2, 3} + first, Lanes{} + channel}, fifth{first + 4, channel} {}

  [[gnu::target("avx2")]] void mix(std::uint64_t key_0, std::uint64_t key_1) {
    four.mix(Lanes{} + key_0, Lanes{} + key_1);
    fifth.mix(key_0, key_1);
  }

  [[gnu::target("avx2")]] void write_to(std::uint64_t* words) const {
    write(four, words);
    write(fifth, words + 16);
  }
};

// Two sets take turns, so that neither waits for its own products.
[[gnu::target("avx2,bmi2"), gnu::flatten]] std::size_t fill(RunKey key, std::uint64_t channel, std::uint64_t first,
                                                            std::span<std::uint64_t> words) {
  std::size_t done = 0;
  for (; done + 10 <= words.size() / 4; done += 10) {
    FiveBlocks early(first + done, channel);
    FiveBlocks late(first + done + 5, channel);
    std::uint64_t key_0 = key.seed;
    std::uint64_t key_1 = key.run;
#pragma GCC unroll 10
    for (int round = 0; round < 10; ++round, key_0 += PHILOX_W64_0, key_1 += PHILOX_W64_1) {
      early.mix(key_0, key_1);
      late.mix(key_0, key_1);
    }
    early.write_to(&words[4 * done]);
    late.write_to(&words[4 * done + 20]);
  }
  return done;
}

}  // namespace
}  // namespace avx2

std::size_t fill_with_blocks_by_avx2(RunKey key, Channel channel, std::uint64_t first, std::span<std::uint64_t> words) {
  if (!static_cast<bool>(__builtin_cpu_supports("avx2")) || !static_cast<bool>(__builtin_cpu_supports("bmi2")))
    return 0;
  return avx2::fill(key, static_cast<std::uint64_t>(channel), first, words);
}
#else
std::size_t fill_with_blocks_by_avx2(RunKey, Channel, std::uint64_t, std::span<std::uint64_t>) { return 0; }
#endif

}  // namespace brokerage
