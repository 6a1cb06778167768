#include <brokerage/sim/brokers/fem/first_bits.hpp>
#include <brokerage/sim/engine/streams.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("the first bits of sixteen leads are gathered in order, with and without SSE2") {
  RandomStream random({1, 0}, Channel::shuffle);
  for (int trial = 0; trial < 1000; ++trial) {
    EightLeads early = {};
    EightLeads late = {};
    unsigned expected = 0;
    for (unsigned i = 0; i < 16; ++i) {
      const auto lead = static_cast<std::uint16_t>(random());
      (i < 8 ? early : late)[i % 8] = static_cast<std::int16_t>(lead);
      expected |= lead / 0x8000U << i;
    }
    REQUIRE(first_bits(early, late) == expected);
    REQUIRE(first_bits_by_shifts(early, late) == expected);
  }
}

}  // namespace brokerage
