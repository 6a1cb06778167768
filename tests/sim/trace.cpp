#include <numeric>

#include <brokerage/sim/input/open_setting.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/trace.hpp>

#include "support/catch.hpp"
#include "support/fitting_terms.hpp"

namespace brokerage {
namespace {

Experiment to_trace(const BrokerSpec& broker, const char* setting, Count horizon,
                    const std::optional<Rational>& tick = {}) {
  Experiment experiment = open_setting(setting).experiment(broker, horizon, tick);
  experiment.runs = 3;
  experiment.seed = 7;
  experiment.stepwise = true;
  return experiment;
}

void check_same_runs(Experiment experiment) {
  const std::vector<double> regrets = simulate_each(experiment).regrets;
  const Estimate estimate = simulate(experiment);
  experiment.stepwise = false;
  const Trace trace = trace_runs(experiment);
  CHECK(trace.estimate.regret() == estimate.regret());
  CHECK(trace.estimate.standard_error() == estimate.standard_error());
  std::vector<double> sums(regrets.size());
  for (const TraceRow& row : trace.rows) sums.at(row.run - 1) += row.loss;
  for (std::size_t run = 0; run < sums.size(); ++run) CHECK_THAT(sums[run], WithinRel(regrets[run], 1e-12));
}

}  // namespace

TEST_CASE("a trace is of the runs that --stepwise plays") {
  const char* setting = GENERATE("beta:2,5", "uniform:0.7,0.71", "0.55*uniform+0.45*atoms:0.8=1",
                                 "slide(uniform:0,1/2; by=0.3)", "linear(uniform:0,0.3; base=0.2; slopes=0.1,0.2)");
  for (const auto& broker : registered_brokers()) {
    CAPTURE(setting, broker.name);
    if (broker.traits.needs_roles && is_setting_spec(setting)) continue;  // Settings do not nest.
    Experiment experiment = fitting_experiment(broker, setting, 100, 3);
    experiment.seed = 7;
    experiment.stepwise = true;
    check_same_runs(experiment);
  }
  check_same_runs(to_trace(parse_broker("fem"), setting, 10'001));
  check_same_runs(to_trace(parse_broker("ticks"), setting, 100, fraction(1, 50)));
}

TEST_CASE("a long run has rows of equal length, and a shorter last one") {
  const Trace trace = trace_runs(to_trace(parse_broker("fixed:1/4"), "uniform", 20'002));
  REQUIRE(trace.rows.size() == std::size_t{3} * 6668);
  const TraceRow& first = trace.rows[6668];
  CHECK(std::tuple(first.run, first.round, first.price, first.best_price, first.loss) ==
        std::tuple(2, 3, 0.25, 0.5, 3.0 / 8));
  CHECK(std::pair(trace.rows.back().round, trace.rows.back().loss) == std::pair(Count{20'002}, 1.0 / 8));
  CHECK(trace_runs(to_trace(parse_broker("mbs"), "uniform", 10'000)).rows.size() == 30'000);
}

TEST_CASE("the prices of a broker that plays a zoomed market are those of the market itself") {
  for (const TraceRow& row : trace_runs(to_trace(parse_broker("fem"), "uniform:0.7,0.71", 50)).rows) {
    const double cdf = std::clamp((row.price - 0.7) / 0.01, 0.0, 1.0);
    CHECK((row.round == 1 ? row.price == 0.5 : cdf > 0 && cdf < 1));
    CHECK(row.best_price == 0.705);
    CHECK_THAT(row.loss, WithinAbs(0.5 - 2 * cdf * (1 - cdf), 1e-12));
  }
}

TEST_CASE("a trace that would be too long is refused") {
  Experiment experiment = to_trace(parse_broker("mbs"), "uniform", 1'000'000);
  experiment.runs = 1001;
  CHECK_REFUSED(trace_runs(experiment), "at most 1000 runs");
}

TEST_CASE("the regret of a run does not depend on the other runs, or on the threads") {
  Experiment experiment = {parse_broker(GENERATE("fem", "mbs", "fepsi")), parse_market("beta:2,5"), 500, 20};
  const auto [estimate, regrets] = simulate_each(experiment, {2});
  CHECK(regrets == simulate_each(experiment, {1}).regrets);
  CHECK(estimate.regret() == simulate(experiment).regret());
  for (const Count runs : {1, 2, 20}) {
    experiment.runs = runs;
    CHECK_THAT(std::accumulate(regrets.begin(), regrets.begin() + runs, 0.0) / static_cast<double>(runs),
               WithinRel(simulate(experiment).regret(), 1e-13));
  }
}

}  // namespace brokerage
