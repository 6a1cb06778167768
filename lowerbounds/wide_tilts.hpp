// Theorem 2's construction with wide tails, which brings its constant towards 1/4. Ours, not the paper's; see
// docs/results/sharp-lower.md.
#pragma once

#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/numbers/approximation.hpp>

namespace brokerage {

/// The density is 2e on [0, w/2], 1 in the middle, and 2(1 - e) on [1 - w/2, 1]. For w = 1/4 that is the paper's tilt.
Mixture wide_tilt(const Rational& tails, const Rational& epsilon);

/// Nature draws e uniformly from 1/2 +- reach(), which keeps the median in the middle part. A valuation falls in a tail
/// with chance w, and then shows a coin with bias e; the posterior of e is a truncated Beta.
struct WideTilts {
  static constexpr double least_tails = 0.55;
  static constexpr double most_tails = 0.99;
  static constexpr Count max_horizon = 10'000'000;

  double tails = 0.95;  ///< w

  [[nodiscard]] double reach() const { return (1 - tails) / (2 * tails); }

  /// The mean posterior variance of e after so many coins.
  [[nodiscard]] double posterior_variance(Count coins) const;

  /// The least expected loss of round k + 1, after 2k valuations: 2 w^2 times the mean posterior variance.
  [[nodiscard]] double bayes_loss(double k) const;

  /// A lower bound on every broker's worst regret over these markets.
  [[nodiscard]] Approximation bayes_regret(Count horizon) const;

  /// w E[e(1 - e)], to which T times the loss of round T tends.
  [[nodiscard]] double limit_slope() const { return tails * (0.25 - reach() * reach() / 3); }

  /// Van Trees's bound on the loss of round k + 1, when e has the prior cos^2(pi (e - 1/2)/(2 reach)) instead.
  /// It is weaker at any horizon that can be computed, but in closed form.
  [[nodiscard]] double van_trees_loss(double k) const;

  /// A closed form below the sum of those: w (1/4 - reach^2) ln(1 + cT).
  [[nodiscard]] double regret_lower_bound(Count horizon) const;
};

}  // namespace brokerage
