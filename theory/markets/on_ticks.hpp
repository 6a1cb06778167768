// A market in which only ticks may be posted.
#pragma once

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage {

/// How a tick divides the valuations. In a market of values, those that stand for the tick lie on it.
struct TickSplit {
  double below;  ///< P(V < tick).
  double cdf;    ///< P(V <= tick).

  [[nodiscard]] double reward() const { return 1 - below * below - (1 - cdf) * (1 - cdf); }
};

TickSplit split_at_tick(const Market& market, const Ticks& ticks, Count tick);

/// A tick with the greatest reward.
Count best_tick(const Market& market, const Ticks& ticks);

/// The chance that a valuation lies on no tick.
double mass_off_ticks(const Market& market, const Ticks& ticks);

}  // namespace brokerage
