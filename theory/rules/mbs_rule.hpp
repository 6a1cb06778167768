#pragma once

#include <algorithm>
#include <cmath>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// So many more rounds cannot take a lead past the border sqrt(confidence rounds), even if it grows in each: the
/// largest j with (|lead| + j)^2 <= (rounds + j) confidence, less a margin for rounding.
inline Count rounds_within_border(Count lead, Count rounds, double confidence) {
  const auto size = static_cast<double>(std::abs(lead));
  const double half = confidence / 2;
  const double root = half - size + std::sqrt(half * half + confidence * (static_cast<double>(rounds) - size));
  return static_cast<Count>(std::max(root - 1e-3, 0.0));
}

/// When an epoch of Algorithm 2 ends, with delta = 2/T^3.
///
/// After r rounds at one price, s = 2r bits have Y ones. Let the lead be Y - r: it moves by at most 1 a round.
/// The paper's test |Y/s - 1/2| > sqrt(ln(2/delta)/(2s)) is lead^2 > r ln(2/delta).
class MbsRule {
 public:
  explicit MbsRule(Count horizon) : log_two_over_delta_(3 * std::log(static_cast<double>(horizon))) {}

  [[nodiscard]] bool ends_epoch(Count lead, Count rounds) const {
    return static_cast<double>(lead) * static_cast<double>(lead) > static_cast<double>(rounds) * log_two_over_delta_;
  }

  /// The largest lead with which an epoch goes on after this many rounds.
  [[nodiscard]] Count border(Count rounds) const {
    auto lead = static_cast<Count>(std::sqrt(static_cast<double>(rounds) * log_two_over_delta_));
    while (ends_epoch(lead, rounds)) --lead;  // The root can round up to a whole number, but never down past one.
    return lead;
  }

  [[nodiscard]] Count safe_rounds(Count lead, Count rounds) const {
    return rounds_within_border(lead, rounds, log_two_over_delta_);
  }

  [[nodiscard]] double log_two_over_delta() const { return log_two_over_delta_; }

 private:
  double log_two_over_delta_;
};

}  // namespace brokerage
