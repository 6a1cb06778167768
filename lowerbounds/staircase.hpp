// The markets with roles on which every broker loses, and how much. Ours, not the paper's; see
// docs/results/fixed-roles.md.
#pragma once

#include <cmath>

#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {

struct TraderLaws {
  Mixture seller;
  Mixture buyer;

  [[nodiscard]] std::shared_ptr<const Setting> setting(const std::string& name) const;
};

/// A market whose reward has K + 1 peaks x(0), ..., x(K), each of height f(k) h(k) = 1/4.
struct Staircase {
  Count steps;  ///< K.

  /// With K = ceil(T^(1/3)).
  static Staircase with_many_peaks(Count horizon);

  [[nodiscard]] Rational f(Count k) const { return fraction(steps + k, 2 * steps); }
  [[nodiscard]] Rational h(Count k) const { return 1 / (4 * f(k)); }
  [[nodiscard]] Rational x(Count k) const { return fraction(2 * steps + k, 4 * steps); }
  [[nodiscard]] Rational y(Count k) const { return k > steps ? 1 : x(k) - fraction(1, 8 * steps); }

  /// The instance (k, ε): one peak, from 1 to K, has h(k) + ε in place of h(k).
  [[nodiscard]] TraderLaws raised(Count peak, const Rational& epsilon) const;

  /// Each stair k <= chosen.size() lies in slot chosen[k - 1] of its cell, counted from 0. In the stair `needle`, if
  /// there is one, the seller's mass comes first.
  [[nodiscard]] TraderLaws squeezed(Count slots, const std::vector<Count>& chosen, Count needle) const;
};

/// With full feedback, for T >= 2 and M = 4.
inline double two_peaks_regret_lower_bound(Count horizon) { return std::sqrt(static_cast<double>(horizon)) / 16; }

/// With 2 bits, for T >= 1000 and M = 5.
inline double many_peaks_regret_lower_bound(Count horizon) {
  return std::pow(static_cast<double>(horizon), 2.0 / 3) / 26;
}

/// With 2 bits, if M/4 is whole and l = ln(M/(4T)) lies in [7, T].
inline double needles_regret_lower_bound(double l, Count horizon) {
  return std::cbrt(l) * std::pow(static_cast<double>(horizon), 2.0 / 3) / 90;
}

}  // namespace brokerage
