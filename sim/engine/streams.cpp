#include <Random123/philox.h>

#include <brokerage/sim/engine/philox_avx2.hpp>
#include <brokerage/sim/engine/streams.hpp>

namespace brokerage {
namespace {

[[gnu::always_inline]] inline RandomBlock philox(RunKey key, Channel channel, std::uint64_t index) {
  const auto block = r123::Philox4x64()({{index, static_cast<std::uint64_t>(channel), 0, 0}}, {{key.seed, key.run}});
  return {block[0], block[1], block[2], block[3]};
}

}  // namespace

RandomBlock random_block(RunKey key, Channel channel, std::uint64_t index) { return philox(key, channel, index); }

void fill_with_blocks(RunKey key, Channel channel, std::uint64_t first, std::span<std::uint64_t> words) {
  for (std::size_t i = fill_with_blocks_by_avx2(key, channel, first, words); i < words.size() / 4; ++i) {
    const RandomBlock block = philox(key, channel, first + i);
    for (std::size_t j = 0; j < 4; ++j) words[4 * i + j] = block[j];
  }
}

}  // namespace brokerage
