#include <brokerage/sim/exact.hpp>
#include <brokerage/sim/needle.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/sweep/batch.hpp>
#include <brokerage/sim/trace.hpp>
#include <brokerage/sim/verify.hpp>

#include "support/catch.hpp"
#include "support/fitting_terms.hpp"

namespace brokerage {

TEST_CASE("a set flag stops every kind of work, on every thread") {
  const Market market = parse_market("tilt:0.3");
  const StopFlag flag = true;
  const StopScope scope(&flag);
  for (const auto& broker : registered_brokers()) {
    CAPTURE(broker.name);
    Experiment experiment = fitting_experiment(broker, "tilt:0.3", 1000, 64);
    experiment.stepwise = GENERATE(false, true);
    CHECK_THROWS_AS(simulate(experiment), Stopped);
    CHECK_THROWS_AS(simulate_all({experiment, fitting_experiment(broker, "tilt:0.3", 2000, 100)}), Stopped);
    CHECK_THROWS_AS(trace_runs(experiment), Stopped);
  }
  for (const char* broker : {"fem", "mbs", "bracket"})
    CHECK_THROWS_AS(exact_regret(parse_broker(broker), market, 100), Stopped);
  CHECK_THROWS_AS(exact_regret(parse_broker("fepsi"), parse_market("four-atoms:0"), 100), Stopped);
  CHECK_THROWS_AS(needle_against(parse_broker("mbs"), {100}), Stopped);
  CHECK_THROWS_AS(verify({"psi", "theorem-5"}), Stopped);
}

TEST_CASE("a flag counts only while it is set and its scope lives") {
  StopFlag flag = false;
  {
    const StopScope scope(&flag);
    CHECK_NOTHROW(stop_if_asked());
    flag = true;
    {
      const StopScope inner(nullptr);
      CHECK_NOTHROW(stop_if_asked());
    }
    CHECK_THROWS_AS(stop_if_asked(), Stopped);
  }
  CHECK_NOTHROW(stop_if_asked());
}

}  // namespace brokerage
