#include <brokerage/theory/markets/distribution.hpp>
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

TEST_CASE("weights that miss 1 by a float's rounding are divided by their total") {
  const auto masses = [](std::string_view spec) {
    const Market market = parse_market(spec);
    std::vector<Rational> all;
    for (const auto& atom : market.distribution().mixture().atoms) all.push_back(atom.mass);
    return all;
  };
  CHECK(masses("0.3333333333333333*atoms:0=1+0.3333333333333333*atoms:0.5=1+0.3333333333333333*atoms:1=1") ==
        std::vector(3, fraction(1, 3)));
  CHECK(masses("atoms:0=0.30000000000000004,1=0.7") ==
        std::vector{fraction(30'000'000'000'000'004, 100'000'000'000'000'004),
                    fraction(70'000'000'000'000'000, 100'000'000'000'000'004)});
  CHECK_REFUSED(parse_market("0.333*uniform+0.333*tilt:0+0.333*tilt:1"), "add up to 0.999");
  CHECK_REFUSED(parse_market("0.5*uniform+0.500000000002*tilt:0"), "add up to 1.000000000002");
  CHECK_REFUSED(parse_market("atoms:0=0.5,1=0.499999999998"), "add up to 0.999999999998");
}

TEST_CASE("a plus sign inside a number does not end a term") {
  CHECK(parse_market("5e-1*four-atoms:+1/8 + 0.05e+1*four-atoms:1/8").best_reward() == 0.701171875);
}

}  // namespace brokerage
