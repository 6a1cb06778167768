#include <numeric>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/exact.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/messages/progress.hpp>

#include "support/catch.hpp"
#include "support/reference.hpp"

namespace brokerage {

TEST_CASE("exact matches the reference regrets") {
  for (const auto& [broker, market, horizon, regret] : reference::regrets) {
    CAPTURE(broker, market, horizon);
    const Approximation exact = exact_regret(parse_broker(broker), parse_market(market), horizon);
    CHECK_THAT(exact.value, WithinAbs(regret, 1e-6));
    CHECK_THAT(exact.value, WithinAbs(regret, exact.error + 1e-8));  // The reference has eight decimals.
    CHECK((exact.error >= 0 && exact.error < 1e-4));
  }
}

TEST_CASE("exact fem on uniform has its closed form at any horizon") {
  // The sum of n/(2(n + 1)(n + 2)) over n = 2, 4, ..., 2T - 2 tends to (ln T + gamma)/4 - (ln 2)/2.
  const Approximation exact = exact_regret(parse_broker("fem"), parse_market("uniform"), 1'000'000'000'000);
  CHECK_THAT(exact.value, WithinAbs((std::log(1e12) + 0.5772156649015329) / 4 - std::log(2) / 2, exact.error));
  CHECK(exact.error < 1e-5);
}

// MBS loses nothing on `uniform` unless it leaves the median, so its error is T times the bound on that chance.
TEST_CASE("a stated error has what was cut off, and the rounding") {
  const auto error_of = [](const char* broker, const char* market, Count horizon) {
    return exact_regret(parse_broker(broker), parse_market(market), horizon).error;
  };
  CHECK_THAT(error_of("mbs", "uniform", 1'000'000), WithinRel(3.1989855406e-09, 1e-9));
  CHECK_THAT(error_of("mbs", "atoms:0=1", 10), WithinRel(10 * 1e-10, 1e-9));
  CHECK_THAT(error_of("bracket", "atoms:0=1", 10), WithinRel(10 * 1e-12, 1e-9));
  CHECK_THAT(error_of("fixed:1", "atoms:0=1", 10), WithinRel(10 * 1e-14, 1e-9));
  for (const char* broker : {"mbs", "bracket"}) {
    const Approximation regret = exact_regret(parse_broker(broker), parse_market("beta:2,1"), 500);
    CHECK((regret.error > 1e-10 * regret.value && regret.error < 1e-4));
  }
}

// Four standard errors: a false alarm has a chance of about 1e-4 a case.
TEST_CASE("simulate agrees with exact") {
  struct Case {
    const char* broker;
    const char* market;
    Count horizon;
  };
  for (const auto& [broker, market, horizon] : {
           Case{"fem", "tilt:0", 300},
           Case{"fem", "beta:1/2,2", 30},
           Case{"fem", "0.5*uniform:0,0.1+0.5*uniform:0.6,1", 200},
           Case{"fem", "0.6*beta:2,5+0.4*uniform:1/2,1", 4},
           Case{"fem", "needle:45,7", 50},
           Case{"mbs", "uniform", 3},
           Case{"mbs", "beta:2,5", 5000},
           Case{"mbs", "beta:1/4,1", 700},
           Case{"mbs", "four-atoms:1/4", 3000},
           Case{"mbs", "0.6*uniform+0.4*atoms:0.7=1", 2000},
           Case{"mbs", "atoms:0=0.3,1/4=0.7", 500},
           Case{"fepsi", "atoms:0=0.2,0.5=0.35,1=0.45", 200},
           Case{"fepsi", "atoms:0=0.49,1=0.51", 3000},
           Case{"fepsi", "atoms:0.1=0.1,0.25=0.2,0.5=0.3,0.75=0.15,0.9=0.25", 15},
           Case{"fepsi-printed", "four-atoms:-1/4", 60},
           Case{"fepsi-printed", "atoms:0.3=1", 10},
           Case{"fixed:0.2", "tilt:0.3", 100},
       }) {
    CAPTURE(broker, market, horizon);
    Experiment experiment = {parse_broker(broker), parse_market(market), horizon,
                             std::min<Count>(2'000'000 / horizon, 20'000)};
    const double exact = exact_regret(experiment.broker, experiment.market, horizon).value;
    for (const bool stepwise : {false, true}) {
      CAPTURE(stepwise);
      experiment.stepwise = stepwise;
      const Estimate estimate = simulate(experiment);
      CHECK_THAT(estimate.regret(), WithinAbs(exact, 4 * estimate.standard_error().value() + 1e-6));
    }
  }
}

// Many runs, so that a small bias would show. Four standard errors again.
TEST_CASE("the paths that draw stretches at once agree closely with exact") {
  for (const Experiment& experiment : std::vector<Experiment>{
           {parse_broker("mbs"), parse_market("tilt:0.3"), 30'000, 10'000},
           {parse_broker("mbs"), parse_market("0.1*uniform+0.9*atoms:1/3=1"), 8000, 500},
           {parse_broker("mbs"), parse_market("uniform"), 2, 200'000},
           {parse_broker("fepsi"), parse_market("atoms:0=0.48,1=0.52"), 5000, 10'000},
           {parse_broker("fepsi-printed"), parse_market("atoms:0=0.3,0.5=0.3,1=0.4"), 500, 20'000},
       }) {
    CAPTURE(experiment.broker.name, experiment.market.name());
    const Estimate estimate = simulate(experiment);
    CHECK_THAT(estimate.regret(),
               WithinAbs(exact_regret(experiment.broker, experiment.market, experiment.horizon).value,
                         4 * estimate.standard_error().value() + 1e-6));
  }
}

TEST_CASE("exact refuses what it cannot do, and points to simulate") {
  const auto exact = [](const char* broker, const char* market, Count horizon) {
    return exact_regret(parse_broker(broker), parse_market(market), horizon);
  };
  CHECK_REFUSED(exact("fem", "four-atoms:0", 10), "simulate");
  for (const char* market : {"uniform", "beta:2,2", "0.5*beta:2,2+0.5*four-atoms:0"})
    CHECK_REFUSED(exact("fepsi", market, 10), "a few atoms");
  CHECK_REFUSED(exact("fepsi", "four-atoms:0", 100'000), "simulate");
  CHECK_REFUSED(exact("mbs", "beta:2,1", 1'000'000'000), "simulate");
  CHECK_REFUSED(exact("mbs", "atoms:1/3=1", 1'000'000'000'000), "simulate");
}

TEST_CASE("exact fepsi takes up to 1000 atoms") {
  const auto exact_on = [](Count atoms) {
    Mixture mixture;
    for (Count i = 0; i < atoms; ++i) mixture.atoms.push_back({fraction(i, atoms), fraction(1, atoms)});
    return exact_regret(parse_broker("fepsi"), Market("even", mixture), 1);
  };
  CHECK(exact_on(1000).value == 0);
  CHECK_REFUSED(exact_on(1001), "a few atoms");
}

TEST_CASE("each exact method reports most of its work as progress") {
  const auto [broker, market, horizon] =
      GENERATE(table<const char*, const char*, Count>({{"fem", "tilt:0.3", 30},
                                                       {"mbs", "tilt:0.3", 100'000},
                                                       {"bracket", "tilt:0.3", 100},
                                                       {"fepsi", "four-atoms:0", 30}}));
  CAPTURE(broker);
  std::vector<double> shares;
  const ProgressScope scope([&](double share) { shares.push_back(share); });
  exact_regret(parse_broker(broker), parse_market(market), horizon);
  CHECK(shares.size() > 10);
  CHECK(std::accumulate(shares.begin(), shares.end(), 0.0) == Approx(0.75).margin(0.25));
}

}  // namespace brokerage
