// Roots, maxima, integrals and sums of functions of one variable, by Boost.Math.
#pragma once

#include <functional>
#include <vector>

#include <brokerage/theory/numbers/approximation.hpp>

namespace brokerage {

using RealFunction = std::function<double(double)>;

/// Where a non-decreasing f crosses zero on [low, high], or the nearer end if it does not.
double root_of_increasing(const RealFunction& f, double low, double high);

/// A local maximum of f on [low, high].
double local_maximum(const RealFunction& f, double low, double high);

struct Quadrature {
  double low;
  double high;
  double tolerance = 1e-13;        ///< Absolute.
  std::vector<double> kinks = {};  ///< Where f is not smooth, in any order. Those outside the range are ignored.
};

/// Adaptive Gauss-Kronrod quadrature.
Approximation integrate(const RealFunction& f, Quadrature quadrature);

/// term(first) + ... + term(last), for a term that extends smoothly to real arguments and varies slowly, as 1/k does.
/// Past the first hundred terms it uses the Euler-Maclaurin formula, so the cost hardly depends on `last`.
Approximation smooth_sum(const std::function<Approximation(double)>& term, Count first, Count last);

}  // namespace brokerage
