#include <algorithm>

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
  const double errors =
      critical_value(point.runs, (1 - table_confidence) / 2 / static_cast<double>(point.instances.size()));
  point.interval_low = worst_at(point, -errors);
  point.interval_high = worst_at(point, errors);
}

/// An upper bound holds for each market. A lower bound holds for the worst one.
void judge(CellPoint& point, double tail) {
  const double errors = critical_value(point.runs, tail);
  for (const auto& instance : point.instances) {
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

/// The cell with its bounds and markets but no regrets yet. Appends the experiments that will supply them.
CellResult lay_out(const CellPlan& plan, std::uint64_t seed, std::vector<Experiment>& experiments) {
  CellResult cell = {plan, {}, {}};
  for (const auto& series : plan.series) {
    for (const Count horizon : plan.horizons) {
      CellPoint point = {.series = series.label,
                         .broker = series.broker,
                         .horizon = horizon,
                         .runs = plan.runs(horizon),
                         .log2_lipschitz = series.log2_lipschitz,
                         .upper_bound = plan.upper_bound(horizon, series.log2_lipschitz),
                         .lower_bound = plan.lower_bound(horizon, series.log2_lipschitz),
                         .exact_lower_bound = plan.exact_lower_bound(horizon, series.log2_lipschitz)};
      for (const auto& market : series.markets(horizon)) {
        experiments.push_back({parse_broker(series.broker), parse_market(market), horizon, point.runs, seed});
        point.instances.push_back({market, 0, 0, regret_upper_bound(experiments.back())});
      }
      cell.points.push_back(std::move(point));
    }
  }
  if (const auto ours = plan.our_plan()) cell.ours.push_back(lay_out(*ours, seed, experiments));
  return cell;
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
      instance.regret = estimate->regret();
      instance.standard_error = estimate->standard_error().value();
      ++estimate;
    }
    summarise(point);
    judge(point, tail);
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

  // Bonferroni: each estimate can raise a false alarm on either side.
  const double tail = table_false_alarm_rate / (2 * static_cast<double>(experiments.size()));
  auto estimate = estimates.begin();
  for (auto& cell : cells) fill_in(cell, estimate, tail);
  return cells;
}

}  // namespace brokerage
