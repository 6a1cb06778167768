// The parts of the checks of our bounds for fixed roles. docs/results/fixed-roles.md has the proofs and their names.
#pragma once

#include <cmath>

#include <brokerage/theory/claims/claim.hpp>
#include <brokerage/theory/markets/distribution.hpp>

namespace brokerage::fixed_roles {

inline double real(Count n) { return static_cast<double>(n); }

/// The divergence of a coin with the chance x from one with the chance q.
template <class Number>
Number kl(const Number& x, const Number& q) {
  using std::log;
  return (x > 0 ? x * log(x / q) : Number(0)) + (x < 1 ? (1 - x) * log((1 - x) / (1 - q)) : Number(0));
}

/// A market with roles, in exact fractions. It shares no code with the setting that `simulate` plays.
struct Traders {
  Distribution seller;
  Distribution buyer;

  [[nodiscard]] Rational f(const Rational& price) const { return seller.cdf(price); }
  [[nodiscard]] Rational h(const Rational& price) const { return 1 - buyer.split(price).below; }
  [[nodiscard]] Rational reward(const Rational& price) const { return f(price) * h(price); }

  /// The best reward of the prices from low to high. Needs laws of atoms and uniform pieces.
  [[nodiscard]] Rational best(const Rational& low = 0, const Rational& high = 1) const;

  /// The largest density of either law.
  [[nodiscard]] Rational lipschitz() const;
};

/// The upper bounds, each built from the constants of its steps and rounded up.
Interval cross_last_line(Count horizon);
Interval zoom_last_line(Count horizon, const Interval& depth);

void check_cross(Claim& claim, const CheckContext& context);  ///< Steps 1 to 3.
void check_zoom(Claim& claim, const CheckContext& context);   ///< Steps 4 to 9.

}  // namespace brokerage::fixed_roles
