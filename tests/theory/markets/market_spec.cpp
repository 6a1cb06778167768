#include <brokerage/theory/markets/market_spec.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("a bad market is refused with its cause") {
  CHECK_REFUSED(parse_market("gauss"), "unknown market 'gauss'; the markets are uniform");
  CHECK_REFUSED(parse_market("tilt"), "tilt:E");
  CHECK_REFUSED(parse_market("tilt:nan"), "'nan'");
  CHECK_REFUSED(parse_market("tilt:1.01"), "from 0 to 1");
  CHECK_REFUSED(parse_market("four-atoms:0.26"), "from -1/4 to 1/4");
  CHECK_REFUSED(parse_market("uniform:1/2,1/2"), "A must be below B");
  CHECK_REFUSED(parse_market("beta:0,1"), "from 1/100 to 10000");
  CHECK_REFUSED(parse_market("needle:4097,1"), "from 0 to 4096");
  CHECK_REFUSED(parse_market("needle:3,9"), "from 1 to 2^3");
  CHECK_REFUSED(parse_market("atoms:0=0.5,1=0.4"), "add up to 0.9");
  CHECK_REFUSED(parse_market("atoms:0=1.5,1=-0.5"), "'1.5'");
  CHECK_REFUSED(parse_market("atoms:0.5"), "PLACE=MASS");
  CHECK_REFUSED(parse_market("0.5*uniform+0.6*tilt:0"), "add up to 1.1");
  CHECK_REFUSED(parse_market("0.5*0.5*uniform"), "WEIGHT*MARKET");
  CHECK_REFUSED(parse_market("0.5*uniform+tilt:0"), "'uniform+tilt'");
}

TEST_CASE("a plus sign inside a number does not end a term") {
  CHECK(parse_market("5e-1*four-atoms:+1/8 + 0.05e+1*four-atoms:1/8").best_reward() == 0.701171875);
}

}  // namespace brokerage
