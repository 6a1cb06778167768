// When a test of the broker `track` ends. Ours, not the paper's; see docs/results/drift.md.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <brokerage/theory/drift_bounds.hpp>

namespace brokerage {

/// One test of a price. A round gives x = (the number of ones) - 1. For each sign s and k, i = 0, 1, 2, ..., a bet
/// starts after i 4^k rounds. With X the sum of x over the r rounds since then, it wins when
///
///     2^(k+1) s X - r >= 2 (1 + bit_length(k) + bit_length(i)) 4^k.
///
/// In terms of the whole test's sum and rounds, the bets of one s and k differ only in their right sides. So only the
/// least of those is kept.
class TrackTest {
 public:
  /// The sign of a bet that wins with this round, or 0.
  int add(int x) {
    sum_ += x;
    ++rounds_;
    const int sign = x > 0 ? 1 : -1;  // Only a bet on the sign of x has gained.
    const std::vector<Count>& targets = targets_[static_cast<std::size_t>(x > 0)];
    bool wins = false;
    for (std::size_t k = 0; k < targets.size(); ++k) wins |= left_side(sign, static_cast<Count>(k)) >= targets[k];
    for (Count k = 0; rounds_ % (Count{1} << (2 * k)) == 0; ++k) start_bets(k);
    return wins ? sign : 0;
  }

 private:
  static Count right_side(Count k, Count i) { return 2 * (1 + bit_length(k) + bit_length(i)) << (2 * k); }

  [[nodiscard]] Count left_side(int sign, Count k) const { return (Count{2} << k) * sign * sum_ - rounds_; }

  /// In its first 4^k rounds the bet k cannot win without the bet k - 1, so it joins only then.
  void start_bets(Count k) {
    for (const int sign : {-1, 1}) {
      std::vector<Count>& targets = targets_[static_cast<std::size_t>(sign > 0)];
      if (k == std::ssize(targets)) targets.push_back(right_side(k, 0));
      targets[k] = std::min(targets[k], left_side(sign, k) + right_side(k, rounds_ >> (2 * k)));
    }
  }

  Count sum_ = 0;
  Count rounds_ = 0;
  std::array<std::vector<Count>, 2> targets_ = {{{right_side(0, 0)}, {right_side(0, 0)}}};  ///< By sign, and by k.
};

}  // namespace brokerage
