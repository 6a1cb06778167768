#pragma once

namespace brokerage {

/// The Beta(a, b) law. A thin front to Boost.Math, which keeps its headers out of ours.
struct Beta {
  double a;
  double b;

  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double density(double x) const;  ///< Infinite at an end whose parameter is below 1.
  [[nodiscard]] double quantile(double u) const;

  /// The law of 1 - X.
  [[nodiscard]] Beta mirrored() const { return {b, a}; }
};

/// C(2k, k)/4^k, extended to real k.
double central_binomial_probability(double k);

}  // namespace brokerage
