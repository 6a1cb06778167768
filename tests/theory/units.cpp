#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/markets/on_ticks.hpp>
#include <brokerage/theory/units.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("the ticks are the multiples of the step within the range") {
  const Ticks ticks(-0.26, 1.1, fraction(1, 4));
  CHECK((ticks.offset() == -1 && ticks.last() == 5));
  CHECK((ticks.value(0) == -0.25 && ticks.value(5) == 1));
  CHECK(rational_of(ticks.price(1)) == fraction(26, 136));
  CHECK((ticks.at_or_below(0.0) == 0 && ticks.at_or_below(1.0) == 5));
  CHECK((ticks.at_or_above(0.01) == 2 && ticks.at_or_above(0.25) == 2));
  CHECK_FALSE(ticks.tick_of(1.25));
  CHECK(Ticks(0.1 + 0.2, 0.7 + 0.1, fraction(1, 10)).last() == 5);  // A hair above 0.3, and a hair below 0.8.
  CHECK_REFUSED(Ticks(0.1, 0.2, 1), "no multiple");
  CHECK_REFUSED(Ticks(0, 1e6, fraction(1, 1'000'000'000)), "too fine");
  for (const char* bad : {"0", "-1", "cent"}) CHECK_REFUSED(parse_tick(bad), "above 0");
}

TEST_CASE("a double within 15 digits of a tick stands for it, and an exact price only for itself") {
  const Units units(0.01, 290, fraction(1, 100));
  const Ticks& ticks = *units.ticks();
  for (Count cents = 2; cents < 29'000; cents += 7) {
    const double value = static_cast<double>(cents) / 100;
    const Rational share = fraction(cents - 1, 28'999);
    REQUIRE(ticks.value(cents - 1) == value);
    REQUIRE(ticks.at_or_below(units.share_of(value * (1 - 1e-15))) == cents - 1);
    REQUIRE(ticks.at_or_below(units.share_of(value * (1 - 1e-13))) == cents - 2);
    REQUIRE(ticks.at_or_below(Price(ExactPrice{share})) == cents - 1);
    REQUIRE(ticks.at_or_below(Price(ExactPrice{share - power_of_two(-200)})) == cents - 2);
  }
}

TEST_CASE("a price is shown as a short decimal just when it is one") {
  const Units units(-3.7, 290);
  for (Count cents = -370; cents < 28'000; cents += 13) {
    const double value = static_cast<double>(cents) / 100;
    const double share = units.share_of(value);
    REQUIRE(units.value_of(share) == value);
    const double midpoint = static_cast<double>(2 * cents + 7) / 200;
    REQUIRE(units.value_of(Price::midpoint(share, units.share_of(static_cast<double>(cents + 7) / 100))) == midpoint);
  }
  const Rational share = units.exact_share_of(175, "");
  CHECK(units.value_of(Price(ExactPrice{share})) == 175);
  CHECK(units.value_of(Price(ExactPrice{share - power_of_two(-90)})) < 175);
  CHECK(units.value_of(Price(ExactPrice{share + power_of_two(-90)})) > 175);
  CHECK(Units().value_of(Price(ExactPrice{fraction(5, 6)})) == 5.0 / 6);
  CHECK(Units().value_of(1.0 / 3) == 1.0 / 3);
  CHECK_REFUSED(units.exact_share_of(291, "the price"), "the price is 291; it must lie in the range -3.7 to 290");
}

TEST_CASE("the best tick is the best of all ticks") {
  const Market market = parse_market(GENERATE("beta:2,5", "four-atoms:1/8", "uniform:0.41,0.42", "atoms:0.33=1",
                                              "0.55*uniform:0,1/2+0.45*atoms:0.8=1", "0.9*uniform+0.1*atoms:0.6=1"));
  for (const Count parts : {1, 3, 10, 20}) {
    const Ticks ticks(0, 1, fraction(1, parts));
    Rational best = 0;
    for (Count k = 0; k <= parts; ++k) best = std::max(best, market.distribution().reward(fraction(k, parts)));
    CHECK(market.distribution().reward(fraction(best_tick(market, ticks), parts)) == best);
  }
}

TEST_CASE("the mass off the ticks") {
  const Ticks tenths(0, 1, fraction(1, 10));
  CHECK(mass_off_ticks(parse_market("atoms:0=1/3,0.3=1/3,1=1/3"), tenths) == 0);
  CHECK_THAT(mass_off_ticks(parse_market("four-atoms:0"), tenths), WithinAbs(0.5, 1e-15));
  CHECK_THAT(mass_off_ticks(parse_market("0.55*beta:2,5+0.45*atoms:0.8=1"), tenths), WithinAbs(0.55, 1e-15));
}

}  // namespace brokerage
