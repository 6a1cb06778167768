#pragma once

#include <functional>

#include <brokerage/theory/setting.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage {

/// The least and the greatest valuation of a market.
std::pair<Rational, Rational> support_of(const Market& market);

/// The market with so much added to each valuation, which must stay in [0, 1].
Market shifted(const Market& market, const Rational& shift, std::string name);

/// Quotes prices in a market whose valuations are moved by another amount in each round, without building a Market.
class ShiftedLaw {
 public:
  /// exact_shift() gives the current shift. It is asked only where rounding could matter.
  ShiftedLaw(Market market, const Ticks* ticks, std::function<Rational()> exact_shift);

  void move_to(double shift) { shift_ = shift; }

  [[nodiscard]] RoundQuote quote(const Price& price) const;
  [[nodiscard]] Valuations valuations(double u, double v) const;
  [[nodiscard]] Price best_price() const;

 private:
  [[nodiscard]] Quote against_best_price(const Price& price) const;

  /// The least loss of a tick, and that tick.
  [[nodiscard]] std::pair<double, Count> least_losing_tick() const;

  Market market_;
  const Ticks* ticks_;
  std::function<Rational()> exact_shift_;
  double best_reward_;
  double median_;
  bool is_steep_ = false;  ///< So steep that the rounding of a shift would show.
  std::vector<double> atoms_;
  std::vector<std::pair<double, double>> atoms_by_loss_;  ///< With ticks: the loss of each atom, and its place.
  double shift_ = 0;
};

}  // namespace brokerage
