#include <cmath>

#include <brokerage/theory/markets/gain_from_trade.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/reward.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("the gain from trade equals its average over pairs of valuations") {
  const Market market = parse_market("beta:2,1");
  CHECK_THAT(mean_valuation(market), WithinAbs(2.0 / 3, 1e-12));
  for (const double price : {0.2, 0.5, 0.9}) {
    double sum = 0;
    for (int i = 0; i < 400; ++i) {
      for (int j = 0; j < 400; ++j) {
        const double first = std::sqrt((i + 0.5) / 400);
        const double second = std::sqrt((j + 0.5) / 400);
        if (trades(price, first, second)) sum += std::abs(first - second) / (400 * 400);
      }
    }
    CHECK_THAT(expected_gain_from_trade(market, price), WithinAbs(sum, 1e-4));
  }
}

}  // namespace brokerage
