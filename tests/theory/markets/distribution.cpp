#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/market_spec.hpp>

#include "support/catch.hpp"
#include "support/reference.hpp"

namespace brokerage {

TEST_CASE("rewards match the reference") {
  for (const auto& [market, price, reward] : reference::rewards) {
    CAPTURE(market, price);
    CHECK(to_double(parse_market(market).distribution().reward(parse_rational(price, "price"))) == reward);
  }
}

TEST_CASE("the best price is the lowest maximiser") {
  struct Case {
    const char* market;
    double price;
    double reward;
  };
  for (const auto& [spec, price, reward] : {
           Case{"tilt:0.3", (5 - 0.6) / 8, 0.5},
           Case{"beta:2,1", std::sqrt(0.5), 0.5},
           Case{"0.5*uniform:0,1/4+0.5*uniform:3/4,1", 0.25, 0.5},             // A flat stretch of medians.
           Case{"four-atoms:0", 1.0 / 3, 11.0 / 16},                           // Two atoms tie.
           Case{"0.55*uniform:0,1/2+0.45*atoms:0.8=1", 0.8, 1 - 0.55 * 0.55},  // An atom beats the median.
           Case{"0.99*uniform+0.01*atoms:0.9=1", 0.5 / 0.99, 0.5},             // And one does not.
           Case{"0.5*beta:2,2+0.5*atoms:0.25=0.5,0.75=0.5", 0.25, 1 - (25.0 + 43 * 43) / 4096},
           Case{"atoms:0=1", 0, 1},
           Case{"atoms:1=1/2,1=1/2,0=0", 1, 1},
       }) {
    CAPTURE(spec);
    const Market market = parse_market(spec);
    CHECK_THAT(market.best_price(), WithinAbs(price, 1e-14));
    CHECK_THAT(market.best_reward(), WithinAbs(reward, 1e-14));
    for (int i = 0; i <= 120; ++i) CHECK(to_double(market.distribution().reward(fraction(i, 120))) <= reward + 1e-14);
  }
}

TEST_CASE("an atom is hit by its own price and no other") {
  const Market market = parse_market("atoms:1/3=1");
  CHECK(market.distribution().reward(fraction(1, 3)) == 1);
  CHECK(market.distribution().reward(parse_rational("0.33333333333333333333333", "price")) == 0);
}

TEST_CASE("the deepest needle is exact") {
  const Distribution law(needle(4096, 3));
  CHECK(law.best_price() == 5 * power_of_two(-4097));
  CHECK(law.reward(9 * power_of_two(-4098)) == fraction(3, 8));
}

TEST_CASE("a Beta law is as fine next to 1 as next to 0") {
  // beta:1,b has 1 - F(1 - x) = x^b.
  CHECK_THAT(to_double(parse_market("beta:1,0.01").distribution().cdf(1 - power_of_two(-100))), WithinAbs(0.5, 1e-12));
}

}  // namespace brokerage
