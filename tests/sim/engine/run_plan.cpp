#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/input/file_market.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/sweep/cell_store.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

/// Holds 0.3 for 50 rounds, and then 0.6 if more than 27 of the bits were 1.
class HoldsTwoPrices final : public HoldingBroker {
 public:
  Price post() override { return played_ >= 50 && ones_ > 27 ? 0.6 : 0.3; }
  [[nodiscard]] Count rounds_held() const override { return played_ < 50 ? 50 - played_ : max_horizon; }
  void observe_rounds(Count rounds, Count first_ones, Count second_ones) override {
    if (played_ < 50) ones_ += first_ones + second_ones;
    played_ += rounds;
  }

 private:
  Count played_ = 0;
  Count ones_ = 0;
};

Experiment on_ticks(Experiment experiment, const Units& units) {
  experiment.units = std::make_shared<const Units>(units);
  return experiment;
}

}  // namespace

TEST_CASE("on ticks the regret is against the best tick, and no bound is claimed") {
  // On the uniform market p earns 2p(1 - p): 0.42 at the tick 0.3, and 0.48 at the best, 0.6.
  const Units units(0, 1, fraction(3, 10));
  const Experiment fixed = on_ticks({parse_broker("fixed:0.59"), parse_market("uniform"), 100, 1}, units);
  CHECK_THAT(simulate(fixed).regret(), WithinAbs(6, 1e-12));
  CHECK(contains(tick_notice(fixed).value(), "100% of the valuations"));
  CHECK(cell_key(fixed) != cell_key(on_ticks(fixed, Units(0, 1, fraction(1, 10)))));
  CHECK_FALSE(regret_upper_bound(on_ticks({parse_broker("fem"), fixed.market, 100}, units)));
}

TEST_CASE("rounds at one price have the same law as binomials and one by one") {
  // Against 0.5, the price 0.3 loses 0.08 and 0.6 loses 0.02. P(Binomial(100, 0.3) > 27) = 0.70363, by SciPy.
  Experiment holding = on_ticks({make_broker_spec<HoldsTwoPrices>("holds"), parse_market("uniform"), 150, 4000},
                                Units(0, 1, fraction(1, 10)));
  holding.stepwise = GENERATE(false, true);
  const Estimate estimate = simulate(holding);
  CHECK_THAT(estimate.regret(), WithinAbs(12 - 6 * 0.70363, 5 * estimate.standard_error().value()));
}

TEST_CASE("on a market of values a double stands for the value that it rounds from") {
  const Market market = empirical_market({0.01, 100, 180, 180, 180, 250, 290}, {0.01, 290}, "bids");
  const double share = (180 - .01) / (290 - .01);
  for (const double price : {share, std::nextafter(share, 0), std::nextafter(share, 1)}) {
    CHECK(market.quote(price).loss == 0);
    CHECK(market.quote(Price::midpoint(price - 0x1p-53, price)).loss == 0);
  }
  CHECK(market.quote(share + 1e-13).loss > 0.1);
  const Experiment at = on_ticks({parse_broker("fixed-at:180"), market, 10, 1}, Units(0.01, 290));
  CHECK(simulate(at).regret() == 0);
  CHECK(best_value(market, *at.units) == 180);
  const Market hairs = empirical_market({0.1 + 0.2, 0.3, 0.7 + 0.1}, {0, 1}, "hairs");
  const Experiment tick = on_ticks({parse_broker("fixed:0.8"), hairs, 9, 1}, Units(0, 1, fraction(1, 10)));
  CHECK_THAT(simulate(tick).regret(), WithinAbs(8 - 5, 1e-12));  // Of nine pairs, 0.3 serves eight and 0.8 five.
  CHECK_FALSE(tick_notice(tick));
}

}  // namespace brokerage
