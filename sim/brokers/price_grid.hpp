#pragma once

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// The centres of K equal cells of [0, 1], for the baselines of the paper's section 1.3.
struct PriceGrid {
  Count size = 1;

  /// K = ceil(T^(1/root)), in whole numbers.
  static PriceGrid for_horizon(Count horizon, int root) {
    for (PriceGrid grid;; ++grid.size) {
      Count power = 1;
      for (int i = 0; i < root; ++i) power *= grid.size;
      if (power >= horizon) return grid;
    }
  }

  [[nodiscard]] double price(Count index) const {
    return static_cast<double>(2 * index + 1) / static_cast<double>(2 * size);
  }

  /// How many of the prices lie below x.
  [[nodiscard]] Count prices_below(double x) const {
    auto count = static_cast<Count>(x * static_cast<double>(size));
    return count < size && price(count) < x ? count + 1 : count;
  }
};

}  // namespace brokerage
