// The parts of the checks of our bounds for fixed roles. docs/results/fixed-roles.md has the proofs and their names.
#pragma once

#include <numbers>

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::fixed_roles {

inline double rounded_up(double x) { return std::ceil(100 * x) / 100; }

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

  /// D, on the ticks i/N, or without ticks if N is 0.
  [[nodiscard]] double depth(Count n) const { return n > 0 ? std::ceil(std::log2(n)) : log2_of(4 * lipschitz()); }
};

inline constexpr double loss_per_rho = 3 + 2 * std::numbers::sqrt2;  ///< Of Step 8.

double upper_bound(double frequency, Count n, Count horizon);  ///< U(x) after n >= 1 posts, by bisection.
double most_prices(Count horizon, double depth);               ///< K.

/// The bounds on the regret, each built from the constants of its steps and rounded up.
double cross_last_line(Count horizon);
double zoom_last_line(Count horizon, double depth);

void check_cross(Claim& claim, const CheckContext& context);      ///< Steps 1 to 3.
void check_zoom(Claim& claim);                                    ///< What Steps 4 to 9 say of numbers.
void check_zoom_runs(Claim& claim, const CheckContext& context);  ///< What Steps 6 to 8 say of a run.

}  // namespace brokerage::fixed_roles
