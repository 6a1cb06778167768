// Short names that the checks of several claims use.
#pragma once

#include <cmath>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

inline double real(Count n) { return static_cast<double>(n); }

/// The divergence of a coin with the chance x from one with the chance q.
template <class Number>
Number kl(const Number& x, const Number& q) {
  using std::log;
  return (x > 0 ? x * log(x / q) : Number(0)) + (x < 1 ? (1 - x) * log((1 - x) / (1 - q)) : Number(0));
}

}  // namespace brokerage
