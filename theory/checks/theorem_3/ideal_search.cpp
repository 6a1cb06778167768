// Theorem 3: the search that never errs, and the markets on which the proof is checked.
#include <brokerage/theory/checks/theorem_3/parts.hpp>
#include <brokerage/theory/markets/distribution.hpp>

namespace brokerage::theorem_3 {

Grid<Market> piecewise_uniform() {
  return markets({"uniform", "tilt:0", "tilt:0.3", "uniform:0,0.9", "uniform:0.3,0.301", "needle:4,11",
                  "needle:30,357913942", "0.5*uniform:0,0.1+0.5*uniform:0.3,0.35",
                  "0.45*uniform:0,0.1+0.55*uniform:0.6,1"});
}

std::vector<Rational> ideal_prices(const Market& market, Count count) {
  std::vector<Rational> prices = {half};
  for (Count tau = 1; tau < count; ++tau) {
    prices.push_back(prices.back() + sign(half - market.distribution().cdf(prices.back())) * power_of_two(-tau - 1));
  }
  return prices;
}

Rational median_of(const Market& market) {
  const Rational deep = ideal_prices(market, 100).back();
  return market.distribution().cdf(deep) == half ? deep : market.distribution().quantile(half);
}

Count sharp_epoch(const Rational& lipschitz, Count horizon) {
  Count exponent = 0;
  while (power_of_two(exponent) < lipschitz * horizon) ++exponent;
  return exponent;
}

}  // namespace brokerage::theorem_3
