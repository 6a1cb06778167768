// The terms on which a run trades. The engine, a trace, a replay and a live broker all go by them.
#pragma once

#include <cmath>

#include <brokerage/theory/broker.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

struct TradingTerms {
  Units units = Units();
  TradeRule rule = TradeRule::either_way;
  Count features = 0;  ///< How many a round has.

  [[nodiscard]] const Ticks* ticks() const { return units.ticks(); }

  /// The terms must outlive the broker.
  [[nodiscard]] BrokerContext context(Count horizon, RandomSource& coins) const {
    return {horizon, coins, ticks(), rule, features};
  }

  /// The tick that the traders see in place of a broker's price, if there are ticks.
  [[nodiscard]] std::optional<Count> tick_of(const Price& price) const {
    return ticks() != nullptr ? std::optional(ticks()->at_or_below(price)) : std::nullopt;
  }

  /// What they see, in the user's units.
  [[nodiscard]] double value_of(const Price& price, const Units::KnownValuation& known = {}) const {
    const auto tick = tick_of(price);
    return tick ? ticks()->value(*tick) : units.value_of(price, known);
  }
};

/// What the traders see of a broker's price, as a share of the range: with ticks, it is rounded down to one. While the
/// tick stays the same, so does the Price, which a cache can recognise.
class PostedPrices {
 public:
  explicit PostedPrices(const Ticks* ticks) : ticks_(ticks) {}

  const Price& operator()(const Price& price) {
    if (ticks_ == nullptr) return price;
    if (!price.same_as(given_)) {
      const Count tick = ticks_->at_or_below(given_ = price);
      if (tick != tick_) rounded_ = ticks_->price(tick_ = tick);
    }
    return rounded_;
  }

 private:
  const Ticks* ticks_;
  Price given_ = std::nan("");
  Count tick_ = -1;
  Price rounded_ = 0.0;
};

}  // namespace brokerage
