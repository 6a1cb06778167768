#include <array>
#include <bit>

#include <brokerage/sim/brokers/fem/first_bits.hpp>
#include <brokerage/sim/engine/streams.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("the first bits of sixteen leads are gathered in order, with and without SSE2") {
  RandomStream random({1, 0}, Channel::shuffle);
  for (int trial = 0; trial < 1000; ++trial) {
    std::array<std::uint16_t, 16> leads = {};
    unsigned expected = 0;
    for (unsigned i = 0; i < leads.size(); ++i) {
      leads[i] = static_cast<std::uint16_t>(random());
      expected |= leads[i] / 0x8000U << i;
    }
    const auto [early, late] = std::bit_cast<std::array<EightLeads, 2>>(leads);
    REQUIRE(first_bits(early, late) == expected);
    REQUIRE(first_bits_by_shifts(early, late) == expected);
  }
}

}  // namespace brokerage
