// The reward of earlier work: |V1 - V2| if the traders trade, and otherwise 0.
#pragma once

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {

/// The integral of the cdf from 0 to x, which is the mean of max(x - V, 0).
double cdf_integral(const Market& market, double x);

inline double mean_valuation(const Market& market) { return 1 - cdf_integral(market, 1); }

/// With fixed roles: the mean of B - S where S <= p <= B.
double expected_gain_with_roles(const Market& seller, const Market& buyer, double price);

/// Either trader may be the seller. On a continuous cdf it peaks at the mean.
inline double expected_gain_from_trade(const Market& market, double price) {
  return 2 * expected_gain_with_roles(market, market, price);
}

}  // namespace brokerage
