#include <set>

#include <brokerage/sim/engine/streams.hpp>

#include "support/catch.hpp"

namespace brokerage {

// The expected block is that of NumPy's Philox with the same key and counter.
TEST_CASE("the streams are Philox4x64-10") {
  CHECK(random_block({5, 7}, Channel::broker, 3) ==
        RandomBlock{0x1659250F7313E3E5, 0x8087A2DDF7382F5A, 0x3541EE05B65AE4D7, 0xA46FAC7991A26359});
}

TEST_CASE("blocks made together are those made one by one") {
  RandomStream random({1, 0}, Channel::shuffle);
  for (std::size_t blocks = 0; blocks < 40; ++blocks) {
    const RunKey key = {random(), random()};
    const std::uint64_t first = blocks % 2 == 0 ? random() : 0xFFFF'FFFD;
    std::vector<std::uint64_t> words(4 * blocks);
    fill_with_blocks(key, Channel::broker, first, words);
    for (std::size_t i = 0; i < words.size(); ++i)
      REQUIRE(words[i] == random_block(key, Channel::broker, first + i / 4)[i % 4]);
  }
}

TEST_CASE("seeds, runs and channels give different numbers") {
  std::set<std::uint64_t> firsts;
  for (const RunKey key : {RunKey{1, 0}, RunKey{0, 1}, RunKey{1, 1}}) {
    for (const Channel channel : {Channel::draw_leads, Channel::broker}) firsts.insert(RandomStream(key, channel)());
  }
  CHECK(firsts.size() == 6);
}

TEST_CASE("draws can be read in any order") {
  Draws forwards({1, 2});
  std::vector<double> values(100);
  for (int i = 0; i < 100; ++i) values[i] = forwards[i];
  Draws jumping({1, 2});
  for (int i = 0; i < 100; ++i) CHECK(jumping[i * 37 % 100] == values[i * 37 % 100]);
}

TEST_CASE("a draw has its bits from the blocks of its index, in whichever batch they were made") {
  Draws draws({1, 2});
  for (Count step = 0; step < 10'000; ++step) {
    const Count i = step < 5000 ? step : step * 7919 % 10'000;
    const std::uint64_t lead = random_block({1, 2}, Channel::draw_leads, i / 16)[i / 4 % 4] >> (i % 4 * 16) & 0xFFFFU;
    const std::uint64_t tail = random_block({1, 2}, Channel::draw_tails, i / 4)[i % 4] >> 28U;
    REQUIRE(draws[i] == unit_from_52_bits(lead << 36U | tail));
  }
}

}  // namespace brokerage
