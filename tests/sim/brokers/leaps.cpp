// Leaps keep the expected regret. Five standard errors: a false alarm has a chance of about 1e-6 a comparison.
#include <brokerage/sim/brokers/epochs.hpp>
#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/exact.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/sweep/cell_store.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

Experiment leaping(const char* broker, const char* market, Count horizon, Count runs) {
  return {
      .broker = parse_broker(broker), .market = parse_market(market), .horizon = horizon, .runs = runs, .leaps = true};
}

}  // namespace

TEST_CASE("a leap is as long as Hoeffding's inequality allows, and never shorter than a sure stride") {
  for (const Count room : {0, 1, 64, 65, 100, 10'000, 10'000'000}) {
    for (const double drift : {0.0, 1e-4, -0.1, 1.0}) {
      CAPTURE(room, drift);
      const Count rounds = rounds_within_room(room, drift);
      const auto reach = [&](Count n) { return static_cast<double>(n) * std::abs(drift) + 8 * std::sqrt(n); };
      CHECK(rounds >= room);
      CHECK((rounds == room || reach(rounds) <= static_cast<double>(room) * (1 + 1e-12)));
      CHECK(reach(rounds + 1) > static_cast<double>(room) * (1 - 1e-12));
    }
  }
}

TEST_CASE("with leaps, the regret is the computed one") {
  for (Experiment experiment :
       {leaping("mbs", "beta:2,1", 100'000, 2000), leaping("mbs", "tilt:0.45", 100'000, 2000),
        leaping("fepsi", "four-atoms:1/16", 200, 20'000), leaping("fepsi-printed", "four-atoms:1/16", 200, 20'000)}) {
    CAPTURE(experiment.broker.name, experiment.market.name());
    const Estimate estimate = simulate(experiment);
    CHECK_THAT(estimate.regret(),
               WithinAbs(exact_regret(experiment.broker, experiment.market, experiment.horizon).value,
                         5 * estimate.standard_error().value()));
    experiment.leaps = false;
    CHECK(simulate(experiment).regret() != estimate.regret());
  }
}

TEST_CASE("with leaps, the regret is the same all along the curve") {
  for (Experiment experiment :
       {leaping("bracket", "beta:2,1", 1'000'000, 500), leaping("backtrack", "beta:2,1", 1'000'000, 500),
        leaping("fepsi", "four-atoms:1/200", 100'000, 2000)}) {
    CAPTURE(experiment.broker.name);
    const auto leapt = simulate(experiment).curve;
    experiment.leaps = false;
    const auto walked = simulate(experiment).curve;
    for (std::size_t i = 0; i < leapt.size(); i += 4) {
      const double error = std::hypot(leapt[i].standard_error.value(), walked[i].standard_error.value());
      CHECK_THAT(leapt[i].regret, WithinAbs(walked[i].regret, 5 * error));
    }
  }
}

TEST_CASE("a cell that leaps, one that is computed and one that is neither are saved apart") {
  const Experiment leapt = leaping("mbs", "uniform", 10, 10);
  Experiment plain = leapt;
  plain.leaps = false;
  Experiment computed = plain;
  computed.computed = true;
  CHECK((cell_key(leapt) != cell_key(plain) && cell_key(computed) != cell_key(plain)));
  CHECK(cell_key(computed) != cell_key(leapt));
}

}  // namespace brokerage
