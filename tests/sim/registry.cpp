// The contract that every registered broker keeps.
#include <set>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/trace.hpp>

#include "support/catch.hpp"
#include "support/fitting_terms.hpp"

namespace brokerage {

TEST_CASE("contract: a broker plays every kind of market, repeatably, and loses 0 to 1 a round") {
  for (const auto& broker : registered_brokers()) {
    for (const char* market : {"uniform", "beta:1/2,2", "needle:52,3", "atoms:0=1", "atoms:1=1", "four-atoms:-1/4",
                               "0.55*uniform:0,1/2+0.45*atoms:0.8=1"}) {
      for (const Count horizon : {1, 2, 300}) {
        CAPTURE(broker.name, market, horizon);
        const Experiment experiment = fitting_experiment(broker, market, horizon, 5);
        const Estimate estimate = simulate(experiment);
        CHECK(estimate.regret() == simulate(experiment).regret());
        CurvePoint last = {0, 0, {}};
        for (const auto& point : estimate.curve) {
          CHECK(point.regret >= last.regret - 1e-12);
          CHECK(point.regret - last.regret <= static_cast<double>(point.round - last.round) + 1e-12);
          last = point;
        }
        CHECK(last.round == horizon);
      }
    }
  }
}

TEST_CASE("contract: a held price stands for its batch, and has no bound") {
  for (const auto& broker : registered_brokers()) {
    CAPTURE(broker.name);
    Experiment experiment = fitting_experiment(broker, "0.55*beta:2,5+0.45*atoms:0.8=1", 101, 1);
    experiment.stepwise = true;
    const auto plain = trace_runs(experiment).rows;
    experiment.hold = 10;
    const auto held = trace_runs(experiment).rows;
    for (std::size_t t = 0; t < held.size(); ++t) CHECK(held[t].price == held[t - t % 10].price);
    CHECK(held.front().price == plain.front().price);
    CHECK_FALSE(regret_upper_bound(experiment));
  }
}

TEST_CASE("contract: on a needle too deep for doubles a broker is exact or refuses") {
  for (const auto& broker : registered_brokers()) {
    CAPTURE(broker.name);
    const Experiment experiment = fitting_experiment(broker, "needle:4096,12345", 8, 2);
    if (broker.traits.precision == Precision::exact) {
      // No tick lies in the needle, so on ticks nothing can be lost. With roles the best price earns 1/4.
      CHECK(simulate(experiment).regret() == (tick_for(broker) ? 0 : broker.traits.needs_roles ? 2 : 4));
    } else {
      CHECK_REFUSED(simulate(experiment), "cannot resolve");
    }
  }
}

TEST_CASE("one_of_each_broker() leaves out just those that need ticks, roles or units") {
  std::set<std::string> left_out;
  for (const auto& broker : registered_brokers()) left_out.insert(broker.name);
  CHECK(left_out.size() == list_brokers().size());
  for (const auto& broker : one_of_each_broker()) left_out.erase(broker.name);
  CHECK(left_out == std::set<std::string>{"cross", "fixed-at:0.4", "ticks", "zoom"});
}

TEST_CASE("an unknown broker is refused with the valid names") {
  for (const char* bad : {"ucb", "", "fixed", "fem:1"}) CHECK_REFUSED(parse_broker(bad), "fem, mbs, fepsi");
  CHECK_REFUSED(parse_broker("fixed:1.5"), "from 0 to 1");
}

}  // namespace brokerage
