#include <Random123/philox.h>

#include <brokerage/sim/engine/streams.hpp>

namespace brokerage {

RandomBlock random_block(RunKey key, Channel channel, std::uint64_t index) {
  const auto block = r123::Philox4x64()({{index, static_cast<std::uint64_t>(channel), 0, 0}}, {{key.seed, key.run}});
  return {block[0], block[1], block[2], block[3]};
}

}  // namespace brokerage
