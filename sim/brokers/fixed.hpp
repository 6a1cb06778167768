#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

/// Posts one price for ever. It needs no feedback, so it counts as a 2-bit broker and plays in both models.
class Fixed final : public TwoBitBroker {
 public:
  static BrokerTraits traits(const Rational& price) {
    const auto loss_in = [=](const Market& market) { return market.quote(Price(ExactPrice{price})).loss; };
    const auto exact_regret = [=](const Market& market, Count horizon) {
      const double regret = static_cast<double>(horizon) * loss_in(market);
      return Approximation{regret, 1e-14 * regret};
    };
    const auto fast_path = [=](const Stage& stage, Count /*horizon*/) {
      return Path{[loss = loss_in(stage.market)](RunKey, Ledger& ledger) { ledger.add_each(ledger.horizon(), loss); },
                  10};
    };
    return {.precision = Precision::exact, .exact_regret = exact_regret, .fast_path = fast_path};
  }

  explicit Fixed(const Rational& price) : price_(ExactPrice{price}) {}

  Price post() override { return price_; }
  void observe(TwoBits /*bits*/) override {}

 private:
  Price price_;
};

}  // namespace brokerage
