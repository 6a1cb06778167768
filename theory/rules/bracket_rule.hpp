// When a test of the broker `bracket` ends. Ours, not the paper's; see docs/results/optimal-rate.md.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <optional>

#include <brokerage/theory/numbers/count.hpp>
#include <brokerage/theory/rules/lead.hpp>

namespace brokerage {

/// After r rounds at one price, the lead S is the number of ones less r. With s its sign, the bet k = 0, 1, 2, ... wins
/// when 2^(k+1) |S| - r >= (4 + |k - h_s|) 4^k. The first win ends the test, and the least winner becomes the hint h_s.
struct BracketRule {
  Count hint_above = 0;  ///< h_+
  Count hint_below = 0;  ///< h_-

  [[nodiscard]] Count hint(Count sign) const { return sign > 0 ? hint_above : hint_below; }

  [[nodiscard]] std::optional<Count> least_winner(Count lead, Count rounds) const {
    const Count size = std::abs(lead);
    if (WideCount{size} * size < 4 * WideCount{rounds}) return std::nullopt;  // No bet has more than S^2/r.
    for (Count k = 0; can_be_least(k, rounds); ++k) {
      if (size >= winning_lead(lead, k, rounds)) return k;
    }
    return std::nullopt;
  }

  /// Whether the test ends now. If so, its hint moves.
  bool concludes(Count lead, Count rounds) {
    const auto winner = least_winner(lead, rounds);
    if (winner) (lead > 0 ? hint_above : hint_below) = *winner;
    return winner.has_value();
  }

  /// The largest |S| of this sign with which the test goes on.
  [[nodiscard]] Count border(Count sign, Count rounds) const {
    Count least = winning_lead(sign, 0, rounds);
    for (Count k = 1; can_be_least(k, rounds); ++k) least = std::min(least, winning_lead(sign, k, rounds));
    return least - 1;
  }

  /// So many more rounds cannot end the test, even if all their bits agree.
  [[nodiscard]] Count safe_rounds(Count lead, Count rounds) const {
    Count safe = safe_from_bet(0, lead, rounds);
    for (Count k = 1; can_be_least(k, rounds + safe); ++k) safe = std::min(safe, safe_from_bet(k, lead, rounds));
    return safe;
  }

 private:
  static Count target(Count k, Count hint) { return (4 + std::abs(k - hint)) << (2 * k); }

  [[nodiscard]] Count winning_lead(Count sign, Count k, Count rounds) const {
    return ((target(k, hint(sign)) + rounds - 1) >> (k + 1)) + 1;
  }

  [[nodiscard]] Count safe_from_bet(Count k, Count lead, Count rounds) const {
    const Count stake = Count{2} << k;
    const Count shortfall =
        rounds + std::min(target(k, hint_above) - stake * lead, target(k, hint_below) + stake * lead);
    return (shortfall - 1) / (stake - 1);
  }

  /// A bet k is the least winner only after more than 4^k rounds.
  static bool can_be_least(Count k, Count rounds) { return (Count{1} << (2 * k)) < rounds; }
};

}  // namespace brokerage
