// The two halves of the broker `backtrack`: when to move, and where to. Neither needs T or M. Nothing is proved about
// them; docs/results/backtrack.md says how the constants were chosen.
#pragma once

#include <brokerage/theory/numbers/rational.hpp>
#include <brokerage/theory/price.hpp>
#include <brokerage/theory/rules/mbs_rule.hpp>

namespace brokerage {

/// Ends an epoch when lead^2 > rounds (5 + ln log2 (2 rounds))/2, with the lead of MbsRule. That is far sooner than
/// MBS does, and now and then wrongly.
struct BacktrackRule {
  static constexpr double least_confidence = 5.0 / 2;

  static double confidence(Count rounds) {
    return least_confidence + std::log(std::log2(2 * static_cast<double>(std::max<Count>(rounds, 1)))) / 2;
  }

  static bool ends_epoch(Count lead, Count rounds) {
    const double evidence = static_cast<double>(lead) * static_cast<double>(lead) / static_cast<double>(rounds);
    return evidence > least_confidence && evidence > confidence(rounds);
  }

  /// The confidence only grows, so today's border is safe.
  static Count safe_rounds(Count lead, Count rounds) { return rounds_within_border(lead, rounds, confidence(rounds)); }
};

/// A dyadic price that starts at 1/2. Each move halves the step, but from the fourth move in one direction on, doubles
/// it: that is how a wrong turn shows, and how it is undone. A step that would reach 0 or 1 is halved until it does
/// not.
class BacktrackingSearch {
 public:
  /// The step never falls below 2^-finest_step. That resolves any needle, and bounds a move's time beside an atom.
  static constexpr unsigned finest_step = 4096 + 64;

  [[nodiscard]] Price price() const;

  /// Up for +1, down for -1.
  void move(int direction);

 private:
  /// False at the finest step.
  bool halve_step();

  // All in units of 2^-scale_.
  BigInt price_ = 1;
  BigInt step_ = 1;
  BigInt one_ = 2;
  unsigned scale_ = 1;

  Count streak_ = 0;  ///< The sum of the latest moves in one direction.
};

}  // namespace brokerage
