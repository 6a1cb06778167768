// What the good event of Theorem 3's proof allows an epoch of MBS to do.
#pragma once

#include <brokerage/theory/numbers/interval.hpp>

namespace brokerage {

/// Theorem 3 tunes MBS with delta = 2/T^3.
inline Rational mbs_delta(Count horizon) { return 2 / power(horizon, 3); }

/// The confidence bands at horizon T, with L = ln(2/delta) and the radius sqrt(L/(2j)) for j bits.
class Bands {
 public:
  explicit Bands(Count horizon) : confidence_(log(enclose(2 / mbs_delta(horizon)))) {}

  [[nodiscard]] const Interval& confidence() const { return confidence_; }
  [[nodiscard]] Interval radius(Count bits) const { return sqrt(confidence_ / (2 * bits)); }

  /// Whether |ones/bits - centre| is below the radius. The radius is irrational, so the two are never equal.
  [[nodiscard]] bool within(Count ones, Count bits, const Rational& centre) const;

 private:
  Interval confidence_;
};

struct GoodEpochs {
  Count most_bits = 0;          ///< The length of the longest epoch.
  bool can_turn_wrong = false;  ///< Whether one can end in a step away from the medians.
};

/// Follows every sequence of up to 2T bits whose mean stays within the radius of `cdf` for the first `guarded_bits`.
/// The broker's own rule ends the epochs.
GoodEpochs good_epochs(Count horizon, const Rational& cdf, Count guarded_bits);

}  // namespace brokerage
