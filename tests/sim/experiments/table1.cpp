#include <brokerage/sim/experiments/table1/files.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

/// The real plan at two short horizons.
std::vector<CellPlan> short_plan() {
  auto plans = table1_plan();
  for (auto& plan : plans) {
    plan.horizons = {600, 2000};
    plan.runs = [](Count /*horizon*/) { return 16; };
    plan.computed_horizons.clear();
    if (plan.ours) {
      plan.ours->horizons = {100, 2000};
      plan.ours->runs = 16;
    }
  }
  return plans;
}

std::vector<CellResult> measured(const std::vector<CellPlan>& plans) {
  return measure_cells(plans, 1, [](const auto& experiments) { return simulate_all(experiments); });
}

/// The first cell's failures, if every experiment came out like this.
std::vector<std::string> failures_given(double regret, double standard_error) {
  const auto fake = [&](const std::vector<Experiment>& experiments) {
    return std::vector<Estimate>(experiments.size(), {{{1, regret, standard_error}}});
  };
  CellPlan plan = short_plan().front();
  plan.series[0].computed_up_to = 0;
  return measure_cells({plan}, 1, fake).front().failures();
}

/// The same, if the regret is computed as 5 and 100 runs give this.
std::vector<std::string> failures_if_simulated(double regret, double standard_error) {
  const auto fake = [&](const std::vector<Experiment>& experiments) {
    std::vector<Estimate> estimates;
    estimates.reserve(experiments.size());
    for (const auto& experiment : experiments)
      estimates.push_back({{experiment.computed ? CurvePoint{1, 5, 1e-9} : CurvePoint{1, regret, standard_error}}});
    return estimates;
  };
  CellPlan plan = short_plan().front();
  plan.runs = [](Count /*horizon*/) { return 100; };
  return measure_cells({plan}, 1, fake).front().failures();
}

}  // namespace

TEST_CASE("all six cells hold at short horizons") {
  const auto cells = measured(short_plan());
  REQUIRE(cells.size() == 6);
  for (const auto& cell : cells) {
    CAPTURE(cell.failures());
    CHECK(cell.failures().empty());
    for (const auto& point : cell.points) {
      for (const auto& instance : point.instances) CHECK(instance.regret <= point.worst.regret);
      CHECK((point.interval_low <= point.worst.regret && point.worst.regret <= point.interval_high));
    }
  }
  CHECK_THAT(cells[4].fit.slope, WithinAbs(0.5, 1e-12));
  CHECK(contains(table1_markdown(cells), "computed regret 1000<br>bounds"));
  CHECK(contains(table1_brief_markdown(cells), "| **Ω(T)**<br>MBS: 0.5 T | **Ω(T)**<br>MBS: T |"));
  CHECK(contains(table1_brief_markdown(cells), "<br>Ours: **Θ(ln MT)**<br>bracket: "));
  CHECK(contains(table1_brief_markdown(cells), "**Θ(√T)**<br>with the corrected Ψ<br>"));
  CHECK(contains(table1_tex(cells), "FE$\\Psi$, $T$ = 2000"));
}

TEST_CASE("our line fails its cell when its broker breaks our bound") {
  CellPlan plan = short_plan().at(3);
  plan.ours.value().series[0].broker = "fixed:1/2";
  const auto failures = measured({plan}).front().failures();
  CHECK((!failures.empty() && contains(failures[0], "fixed:1/2") && contains(failures[0], "above the upper bound")));
}

TEST_CASE("a broker that does not learn fails its cell") {
  auto plans = short_plan();
  plans[0].series[0].broker = "fixed:1/2";
  const auto cells = measured({plans[0]});
  REQUIRE_FALSE(cells[0].failures().empty());
  CHECK(contains(cells[0].failures()[0], "above the upper bound"));
  CHECK(contains(table1_markdown(cells), "FAILS"));
  CHECK(contains(table1_data_files(cells)[1].content, "\"ok\": false"));
}

// The upper bounds at the two horizons are 12.1 and 14.0. For 16 comparisons of 16 runs the critical value is 5.1.
TEST_CASE("only a significant breach fails a cell") {
  CHECK(failures_given(16, 1).empty());
  CHECK_FALSE(failures_given(18, 1).empty());
  CHECK(failures_given(0, 1).empty());
  CHECK(contains(failures_given(0.1, 1e-3).at(0), "below the lower bound 0.2"));  // The exact one alone.
  CHECK(contains(failures_given(1e-4, 1e-5).at(0), "below the lower bound"));
}

// For 16 comparisons of 100 runs the critical value is 3.99.
TEST_CASE("a simulation that disagrees with the computed regret fails its cell") {
  CHECK(failures_if_simulated(5.39, 0.1).empty());
  CHECK(contains(failures_if_simulated(5.41, 0.1).at(0), "computed as 5 and simulated as 5.41"));
  CHECK_FALSE(failures_if_simulated(4.5, 0.1).empty());
  CHECK(failures_if_simulated(4.8, 0).empty());  // All runs alike: one stray run would give an error of 0.058.
  CHECK_FALSE(failures_if_simulated(4.7, 0).empty());
}

TEST_CASE("a computed regret leads, and beyond the simulated horizons it stands alone") {
  CellPlan plan = short_plan().front();
  plan.series[0].markets = [](Count /*horizon*/) { return std::vector<std::string>{"uniform"}; };
  plan.horizons = {2};
  plan.computed_horizons = {3};
  const auto points = measured({plan}).front().points;
  REQUIRE(points.size() == 2);
  // The first round loses nothing. In the second the price is the mean of two uniforms, and loses twice its variance.
  CHECK_THAT(points[0].worst.regret, WithinAbs(1.0 / 12, 1e-9));
  CHECK(points[0].worst.simulated.value().regret != points[0].worst.regret);
  CHECK((points[1].computed && points[1].runs == 0 && !points[1].worst.simulated));
}

}  // namespace brokerage
