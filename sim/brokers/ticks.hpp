#pragma once

#include <brokerage/sim/brokers/ticks/tick_search.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage {

/// Ours, not the paper's: a 2-bit broker for valuations that lie on ticks, and tie on the round ones.
class TicksBroker final : public HoldingBroker {
 public:
  static BrokerTraits traits() { return {.precision = Precision::exact, .needs_horizon = false, .needs_ticks = true}; }

  explicit TicksBroker(const BrokerContext& context)
      : ticks_(ticks_of(context)), search_(ticks_->last(), ticks_->offset()) {}

  Price post() override {
    if (search_.tick() != priced_) price_ = ticks_->price(priced_ = search_.tick());
    return price_;
  }

  [[nodiscard]] bool is_probing() const override { return search_.purpose() != TickSearch::Purpose::earn; }
  [[nodiscard]] Count rounds_held() const override { return search_.rounds_left(); }

  void observe_rounds(Count rounds, Count first_ones, Count second_ones) override {
    search_.observe(rounds, first_ones + second_ones);
  }

 private:
  static const Ticks* ticks_of(const BrokerContext& context) {
    if (context.ticks == nullptr) throw InputError("the broker ticks was started without ticks in its context");
    return context.ticks;
  }

  const Ticks* ticks_;
  TickSearch search_;
  Count priced_ = -1;  ///< The tick of price_, which is slow to work out.
  Price price_ = 0.0;
};

}  // namespace brokerage
