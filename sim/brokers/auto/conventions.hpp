// What `auto` and `auto-bits` have in common. docs/results/auto.md states both.
#pragma once

#include <algorithm>
#include <cmath>

#include <brokerage/theory/ticks.hpp>

namespace brokerage {

/// The line on which they count prices and valuations: in ticks from the price 0, or without ticks as shares.
class PriceLine {
 public:
  explicit PriceLine(const Ticks* ticks)
      : ticks_(ticks),
        low_(ticks != nullptr ? static_cast<double>(ticks->offset()) : 0),
        high_(ticks != nullptr ? low_ + static_cast<double>(ticks->last()) : 1) {}

  [[nodiscard]] bool has_ticks() const { return ticks_ != nullptr; }

  /// The lowest and the highest price that is allowed.
  [[nodiscard]] double low() const { return low_; }
  [[nodiscard]] double high() const { return high_; }

  /// A valuation comes as a share of the range, so one that lay halfway between two ticks may be a hair below that.
  [[nodiscard]] double rounded_down(double x) const {
    return has_ticks() ? std::floor(x + 1e-14 * std::max(-low_, high_)) : x;
  }

  [[nodiscard]] double rounded_up(double x) const { return has_ticks() ? std::ceil(x) : x; }
  [[nodiscard]] double mid(double a, double b) const { return rounded_down((a + b) / 2); }
  [[nodiscard]] double clipped(double x) const { return std::clamp(x, low_, high_); }
  [[nodiscard]] double nearest_price(double x) const { return clipped(has_ticks() ? rounded_down(x + 0.5) : x); }

  [[nodiscard]] double place_of(double share) const { return has_ticks() ? ticks_->steps_at(share) : share; }
  [[nodiscard]] double share_of(double place) const { return has_ticks() ? ticks_->share_at(place) : place; }

 private:
  const Ticks* ticks_;
  double low_;
  double high_;
};

/// A batch of n traders weighs as much as N = min(n, 20).
struct Thinning {
  Count traders;

  [[nodiscard]] Count kept() const { return std::min<Count>(traders, 20); }

  /// kN/n, rounded to the nearest whole number, or in a tie to the even one.
  [[nodiscard]] Count operator()(Count k) const {
    return std::llrint(static_cast<double>(k * kept()) / static_cast<double>(traders));
  }
};

}  // namespace brokerage
