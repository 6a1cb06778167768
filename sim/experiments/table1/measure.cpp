#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/experiments/table1/measure.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// The largest of mean + errors * standard error over the instances.
double worst_at(const CellPoint& point, double errors) {
  double worst = 0;
  for (const auto& instance : point.instances)
    worst = std::max(worst, instance.regret + errors * instance.standard_error);
  return worst;
}

void summarise(CellPoint& point) {
  point.worst = *std::max_element(point.instances.begin(), point.instances.end(),
                                  [](const Instance& a, const Instance& b) { return a.regret < b.regret; });
  const double tail = (1 - table_confidence) / 2 / static_cast<double>(point.instances.size());
  const double errors = point.computed ? 1 : critical_value(point.runs, tail);
  point.interval_low = worst_at(point, -errors);
  point.interval_high = worst_at(point, errors);
}

/// A few runs can all be alike though a rarer outcome exists, and then their standard error is 0. So it is taken as at
/// least what one stray run would give it, which loses as much again and one trade more.
bool simulation_agrees(const Instance& instance, Count runs, double errors) {
  if (!instance.simulated) return true;
  const auto& [round, regret, standard_error] = *instance.simulated;
  const double spread = std::max(standard_error.value(), (1 + regret) / static_cast<double>(runs));
  return std::abs(regret - instance.regret) <= errors * spread + instance.standard_error;
}

/// An upper bound holds for each market. A lower bound holds for the worst one. Simulation and computation agree.
void judge(CellPoint& point, double errors) {
  for (const auto& instance : point.instances) {
    if (!simulation_agrees(instance, point.runs, errors)) {
      point.failures.push_back(
          fmt::format("{} on {} at T = {}: the regret is computed as {:.6g} and simulated as {:.6g}", point.broker,
                      quote(instance.market), point.horizon, instance.regret, instance.simulated.value().regret));
    }
    const double bound = std::min(point.upper_bound, instance.own_bound.value_or(point.upper_bound));
    if (instance.regret - errors * instance.standard_error > bound) {
      point.failures.push_back(fmt::format("{} on {} at T = {}: the regret {:.6g} is above the upper bound {:.6g}",
                                           point.broker, quote(instance.market), point.horizon, instance.regret,
                                           bound));
    }
  }
  if (const double bound = std::max(point.lower_bound.value_or(0), point.exact_lower_bound);
      worst_at(point, errors) < bound) {
    point.failures.push_back(fmt::format("{} at T = {}: the worst regret {:.6g} is below the lower bound {:.6g}",
                                         point.broker, point.horizon, point.worst.regret, bound));
  }
}

/// The horizon of the runs that pass through this one.
Count horizon_to_play(const CellPlan& plan, const Series& series, Count horizon) {
  const Count longest = plan.horizons.back();
  const auto passed = log_spaced_rounds(longest);
  return series.anytime && std::binary_search(passed.begin(), passed.end(), horizon) ? longest : horizon;
}

/// The point with its bounds and markets but no regrets yet. Appends the experiments that will supply them.
CellPoint lay_out(const CellPlan& plan, const Series& series, Count horizon, std::uint64_t seed,
                  std::vector<Experiment>& experiments) {
  const BrokerSpec broker = parse_broker(series.broker);
  const bool simulated = std::count(plan.horizons.begin(), plan.horizons.end(), horizon) > 0;
  CellPoint point = {.series = series.label,
                     .broker = series.broker,
                     .horizon = horizon,
                     .runs = simulated ? plan.runs(horizon) : 0,
                     .log2_lipschitz = series.log2_lipschitz,
                     .upper_bound = plan.upper_bound(horizon, series.log2_lipschitz),
                     .lower_bound = plan.lower_bound(horizon, series.log2_lipschitz),
                     .exact_lower_bound = plan.exact_lower_bound(horizon, series.log2_lipschitz),
                     .computed = horizon <= series.computed_up_to && broker.traits.exact_regret};
  for (const auto& spec : series.markets(horizon)) {
    const Market market = parse_market(spec);
    if (simulated) {
      experiments.push_back({.broker = broker,
                             .market = market,
                             .horizon = horizon_to_play(plan, series, horizon),
                             .runs = point.runs,
                             .seed = seed,
                             .leaps = true});
    }
    if (point.computed)
      experiments.push_back({.broker = broker, .market = market, .horizon = horizon, .computed = true});
    point.instances.push_back({spec, 0, 0, regret_upper_bound({broker, market, horizon})});
  }
  return point;
}

CellResult lay_out(const CellPlan& plan, std::uint64_t seed, std::vector<Experiment>& experiments) {
  CellResult cell = {plan, {}, {}};
  for (const auto& series : plan.series) {
    for (const Count horizon : plan.horizons) cell.points.push_back(lay_out(plan, series, horizon, seed, experiments));
    if (!parse_broker(series.broker).traits.exact_regret) continue;
    for (const Count horizon : plan.computed_horizons) {
      if (horizon <= series.computed_up_to) cell.points.push_back(lay_out(plan, series, horizon, seed, experiments));
    }
  }
  if (const auto ours = plan.our_plan()) cell.ours.push_back(lay_out(*ours, seed, experiments));
  return cell;
}

CurvePoint point_at(const Estimate& estimate, Count horizon) {
  const auto point =
      std::find_if(estimate.curve.begin(), estimate.curve.end(), [&](const auto& p) { return p.round == horizon; });
  return point == estimate.curve.end() ? estimate.curve.back() : *point;
}

LineFit fit_growth(const CellResult& cell) {
  std::vector<double> growth;
  std::vector<double> regret;
  for (const auto& point : cell.points) {
    growth.push_back(cell.plan.growth_law(point.horizon, point.log2_lipschitz));
    regret.push_back(point.worst.regret);
  }
  return fit_line(growth, regret);
}

/// Takes the estimates in the order in which lay_out() asked for them.
void fill_in(CellResult& cell, std::vector<Estimate>::const_iterator& estimate, double tail) {
  for (auto& point : cell.points) {
    for (auto& instance : point.instances) {
      if (point.runs > 0) instance.simulated = point_at(*estimate++, point.horizon);
      const CurvePoint leading = point.computed ? estimate++->curve.back() : instance.simulated.value();
      instance.regret = leading.regret;
      instance.standard_error = leading.standard_error.value();
    }
    summarise(point);
    judge(point, critical_value(cell.plan.runs(point.horizon), tail));
  }
  cell.fit = fit_growth(cell);
  for (auto& line : cell.ours) fill_in(line, estimate, tail);
}

}  // namespace

std::vector<std::string> CellResult::failures() const {
  std::vector<std::string> all;
  for (const auto& point : points) all.insert(all.end(), point.failures.begin(), point.failures.end());
  for (const auto& line : ours) {
    for (auto& failure : line.failures()) all.push_back(std::move(failure));
  }
  return all;
}

std::vector<CellResult> measure_cells(const std::vector<CellPlan>& plans, std::uint64_t seed, const BatchRunner& run) {
  std::vector<Experiment> experiments;
  std::vector<CellResult> cells;
  cells.reserve(plans.size());
  for (const auto& plan : plans) cells.push_back(lay_out(plan, seed, experiments));
  const std::vector<Estimate> estimates = run(experiments);

  // Bonferroni: each simulation can raise a false alarm on either side.
  const auto simulations =
      std::count_if(experiments.begin(), experiments.end(), [](const auto& e) { return !e.computed; });
  const double tail = table_false_alarm_rate / (2 * static_cast<double>(simulations));
  auto estimate = estimates.begin();
  for (auto& cell : cells) fill_in(cell, estimate, tail);
  return cells;
}

}  // namespace brokerage
