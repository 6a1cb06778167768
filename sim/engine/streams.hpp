// Random streams. All are counter-based (Philox4x64-10 of Random123), so a run's numbers depend on the seed and the
// run's index alone, and any of them can be regenerated without the ones before it.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include <brokerage/theory/numbers/count.hpp>
#include <brokerage/theory/numbers/random_source.hpp>

namespace brokerage {

struct RunKey {
  std::uint64_t seed;
  std::uint64_t run;
};

/// The independent streams of one run.
enum class Channel : std::uint64_t { draw_leads, draw_tails, broker, fast_path, shuffle, setting };

using RandomBlock = std::array<std::uint64_t, 4>;

RandomBlock random_block(RunKey key, Channel channel, std::uint64_t index);

/// The blocks from `first` on, end to end. Several at once take less time each.
void fill_with_blocks(RunKey key, Channel channel, std::uint64_t first, std::span<std::uint64_t> words);

/// One channel, read from its start.
class RandomStream final : public RandomSource {
 public:
  RandomStream(RunKey key, Channel channel) : key_(key), channel_(channel) {}

  result_type operator()() override {
    if (position_ % 4 == 0) block_ = random_block(key_, channel_, position_ / 4);
    return block_[position_++ % 4];
  }

 private:
  RunKey key_;
  Channel channel_;
  std::uint64_t position_ = 0;
  RandomBlock block_{};
};

/// The uniform draws U_0, U_1, ... behind a run's valuations; round t uses U_{2t-2} and U_{2t-1}.
/// The 16 leading bits of each draw come from one channel and the other 36 from another. A fast path that only needs
/// to know roughly where a draw lies thus gets sixteen draws from a block, and still plays the very same run.
class Draws {
 public:
  static constexpr unsigned lead_bits = 16;
  static constexpr unsigned tail_bits = 36;

  explicit Draws(RunKey key) : leads_{key, Channel::draw_leads}, tails_{key, Channel::draw_tails} {}

  /// The leads of draws 2i and 2i + 1, the first in the lower bits.
  std::uint64_t leads_of_round(std::uint64_t i) { return leads_.word(i / 2) >> (i % 2 * 2 * lead_bits) & 0xFFFF'FFFFU; }

  std::uint64_t lead(std::uint64_t index) { return leads_of_round(index / 2) >> (lead_bits * (index % 2)) & 0xFFFFU; }

  /// The words that hold the leads from round 8 `block` on, for as many blocks as are at hand. That is one or more.
  std::span<const std::uint64_t> leads_from_block(std::uint64_t block) {
    return {&leads_.word(4 * block), leads_.words.data() + leads_.words.size()};
  }

  double with_lead(std::uint64_t lead, Count index) {
    return unit_from_52_bits(lead << tail_bits | tails_.word(index) >> (64 - tail_bits));
  }

  double operator[](Count index) { return with_lead(lead(index), index); }

 private:
  /// Random access to a channel, keeping the last few blocks.
  template <std::size_t blocks>
  struct Words {
    RunKey key;
    Channel channel;
    std::uint64_t first = std::uint64_t{1} << 63;  ///< The index of words[0]; none is held yet.
    std::array<std::uint64_t, 4 * blocks> words{};

    const std::uint64_t& word(std::uint64_t index) {
      if (index - first >= words.size()) {
        first = index - index % words.size();
        if constexpr (blocks == 1) {
          words = random_block(key, channel, first / 4);
        } else {
          fill_with_blocks(key, channel, first / 4, words);
        }
      }
      return words[index - first];
    }
  };

  Words<120> leads_;
  Words<1> tails_;
};

}  // namespace brokerage
