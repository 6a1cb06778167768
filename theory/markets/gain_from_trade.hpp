// The reward of earlier work: |V1 - V2| if the traders trade, and otherwise 0.
#pragma once

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {

/// The integral of the cdf from 0 to x.
inline double cdf_integral(const Market& market, double x) {
  Quadrature range = {0, x};
  for (const auto& segment : market.segments()) range.kinks.push_back(segment.start);
  return integrate([&](double y) { return market.quote(y).cdf; }, range).value;
}

inline double mean_valuation(const Market& market) { return 1 - cdf_integral(market, 1); }

/// On a continuous cdf with mean mu, the expected gain is 2 ((mu - p) F(p) + the integral of F up to p). It peaks at
/// mu.
inline double expected_gain_from_trade(const Market& market, double price) {
  return 2 * ((mean_valuation(market) - price) * market.quote(price).cdf + cdf_integral(market, price));
}

}  // namespace brokerage
