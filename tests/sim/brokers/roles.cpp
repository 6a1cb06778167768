// The twins of cross and zoom are in the claim fixed-roles.
#include <algorithm>

#include <brokerage/sim/brokers/zoom.hpp>
#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/theory/ticks.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("zoom finds the one tick on which a seller and a buyer meet") {
  const Ticks ticks(0, 1, fraction(1, 100));
  RandomStream unused({24, 4}, Channel::broker);
  Zoom zoom({10'000, unused, &ticks, TradeRule::fixed_roles});
  std::vector<Count> posted;
  while (posted.size() < 10'000) {
    posted.push_back(ticks.at_or_below(zoom.post()));
    zoom.observe({37 <= posted.back(), 37 < posted.back()});
  }
  CHECK(std::vector(posted.begin(), posted.begin() + 12) ==
        std::vector<Count>{0, 100, 50, 25, 25, 50, 37, 37, 25, 25, 37, 37});
  CHECK(std::count(posted.begin(), posted.end(), 37) == 10'000 - 60);
  CHECK_FALSE(zoom.is_probing());
}

}  // namespace brokerage
