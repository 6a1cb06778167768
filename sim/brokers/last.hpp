#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// A baseline for drift: posts 1/2, and then the latest valuation, which is the second of its round.
class LastValuation final : public FullFeedbackBroker {
 public:
  static BrokerTraits traits() { return {.scale_free = true}; }

  Price post() override { return price_; }
  void observe(Valuations seen) override { price_ = seen.second; }

 private:
  double price_ = 0.5;
};

}  // namespace brokerage
