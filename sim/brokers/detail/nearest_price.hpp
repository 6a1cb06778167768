#pragma once

#include <algorithm>

#include <brokerage/theory/ticks.hpp>

namespace brokerage {

/// The price that is nearest to a guess, among those that may be posted: all of [0, 1], or the ticks.
class NearestPrice {
 public:
  explicit NearestPrice(const Ticks* ticks)
      : ticks_(ticks), half_tick_(ticks == nullptr || ticks->last() == 0 ? 0 : (share_of(1) - share_of(0)) / 2) {}

  /// As a share of the range. It is 0 without ticks.
  [[nodiscard]] double half_tick() const { return half_tick_; }

  /// A guess outside the range is clipped to it, and says nothing of the best price.
  static bool clips(double guess) { return guess < 0 || guess > 1; }

  double operator()(double guess) const {
    const double price = std::clamp(guess + half_tick_, 0.0, 1.0);
    return ticks_ == nullptr ? price : share_of(ticks_->at_or_below(price));
  }

 private:
  [[nodiscard]] double share_of(Count tick) const {
    const auto [low, high] = ticks_->shares_of(tick);
    return std::clamp((low + high) / 2, 0.0, 1.0);
  }

  const Ticks* ticks_;
  double half_tick_;
};

}  // namespace brokerage
