#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <brokerage/theory/rules/mbs_rule.hpp>

namespace brokerage {

/// Probabilities of the consecutive whole numbers from `first` on.
struct Masses {
  Count first = 0;
  std::vector<double> values = {};

  [[nodiscard]] Count end() const { return first + static_cast<Count>(values.size()); }
  [[nodiscard]] double total() const;
};

/// The law of the sum of two independent variables, on the numbers below `end`. Far tails are cut off, and their mass
/// is added to `dropped`.
Masses convolve(const Masses& a, const Masses& b, Count end, double& dropped);

/// How an epoch at a price with F(p) = cdf goes, over at most `rounds` rounds.
struct EpochLaw {
  Masses up;                        ///< P(it lasts r rounds and the price then rises).
  Masses down;                      ///< P(it lasts r rounds and the price then falls).
  std::vector<double> mean_length;  ///< E min(length, r) for r = 0, 1, ..., until that stops growing.
  double dropped = 0;               ///< The probability of the paths that were left out.

  void drop_negligible_tails();
};

/// The lead is a lazy random walk with absorbing borders; its state vector is pushed forward one round at a time.
/// border(sign, r) is the largest |lead| of that sign with which the epoch goes on after r rounds. It must never fall.
EpochLaw epoch_law(const std::function<Count(Count sign, Count rounds)>& border, double cdf, Count rounds);

/// Of MBS.
EpochLaw epoch_law(const MbsRule& rule, double cdf, Count rounds);

/// At an exact median the walk has no drift, and following it takes longest. The chance that it ever leaves is at most
/// 2 (2 + (L + 1) ln T) e^(1 - L) with L = ln(2/delta), by Hoeffding's maximal inequality on blocks that grow by the
/// factor 1 + 1/L. Returns that bound if it is negligible, and otherwise nothing.
std::optional<double> negligible_escape(const MbsRule& rule, double cdf, Count horizon);

}  // namespace brokerage
