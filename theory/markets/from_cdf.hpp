// The mixture that stands for any cdf on [0, 1].
#pragma once

#include <functional>

#include <brokerage/theory/markets/mixture.hpp>

namespace brokerage {

/// F at each of the prices.
using BatchCdf = std::function<std::vector<double>(const std::vector<double>& prices)>;

struct ApproximateLaw {
  Mixture mixture;
  double error;  ///< Its cdf is within this of F at every price, given only that F never falls.
};

/// Uniform pieces, and an atom wherever F jumps by about `tolerance` or more. Takes about 2/tolerance values of F. The
/// error is at most the tolerance, unless F rises by more than that within 2^-52 without a jump.
ApproximateLaw law_of_cdf(const BatchCdf& cdf, double tolerance);

}  // namespace brokerage
