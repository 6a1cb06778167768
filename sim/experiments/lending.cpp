#include <stdexcept>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/exact.hpp>
#include <brokerage/sim/experiments/lending.hpp>
#include <brokerage/sim/experiments/table1/plan.hpp>
#include <brokerage/sim/needle.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {
namespace {

SampleMean mean_regret_of(const Experiment& experiment) {
  const Estimate estimate = simulate(experiment);
  return sample_mean(estimate.regret(), estimate.standard_error().value(), experiment.runs);
}

Experiment in_setting(const BrokerSpec& broker, const std::shared_ptr<const Setting>& setting, const Units& units,
                      Count horizon, Count runs = 1, Pace pace = Pace::fast_path) {
  Experiment experiment = experiment_in(broker, setting, horizon, units);
  experiment.runs = runs;
  experiment.stepwise = pace == Pace::stepwise;
  return experiment;
}

double regret_of_one_run(const decltype(LentBroker::factory)& factory, const std::shared_ptr<const Setting>& setting,
                         const Units& units, Count horizon, Pace pace) {
  const BrokerSpec broker = {"the broker of a check", factory, {.holds_prices = pace == Pace::fast_path}};
  return simulate(in_setting(broker, setting, units, horizon, 1, pace)).regret();
}

LentBroker lent(const BrokerSpec& broker) {
  return {
      .name = broker.name,
      .factory = broker.factory,
      .bound =
          [=](const Market& market, Count horizon) {
            return regret_upper_bound({broker, market, horizon});
          },
      .exact = [=](const Market& market, Count horizon) { return exact_regret(broker, market, horizon); },
      .simulate =
          [=](const Market& market, Count horizon, Count runs, Pace pace) {
            return mean_regret_of({broker, market, horizon, runs, default_seed, pace == Pace::stepwise});
          },
      .simulate_in = [=](const std::shared_ptr<const Setting>& setting, const Units& units, Count horizon, Count runs,
                         Pace pace) { return mean_regret_of(in_setting(broker, setting, units, horizon, runs, pace)); },
      .bound_in = [=](const std::shared_ptr<const Setting>& setting, const Units& units,
                      Count horizon) { return regret_upper_bound(in_setting(broker, setting, units, horizon)); },
      .round_cost = broker.traits.round_cost};
}

CellPlan cell_named(std::string_view id) {
  for (const CellPlan& cell : table1_plan()) {
    if (cell.id == id) return cell;
    if (const auto ours = cell.our_plan(); ours && ours->id == id) return *ours;
  }
  throw std::logic_error("Table 1 has no cell called " + std::string(id));
}

CellBounds bounds_of_cell(std::string_view id, Count horizon, double log2_m) {
  const CellPlan cell = cell_named(id);
  return {cell.upper_bound(horizon, log2_m), cell.lower_bound(horizon, log2_m), cell.exact_lower_bound(horizon, log2_m),
          cell.growth_law(horizon, log2_m)};
}

std::vector<CellSeries> series_of_cell(std::string_view id, Count horizon) {
  std::vector<CellSeries> all;
  for (const Series& series : cell_named(id).series)
    all.push_back({series.broker, series.log2_lipschitz, series.markets(horizon)});
  return all;
}

std::vector<BoundsAtPoint> points_of_cell(std::string_view id, std::vector<Count> horizons) {
  const CellPlan cell = cell_named(id);
  horizons.insert(horizons.end(), cell.horizons.begin(), cell.horizons.end());
  horizons.insert(horizons.end(), cell.computed_horizons.begin(), cell.computed_horizons.end());
  std::vector<BoundsAtPoint> all;
  for (const Series& series : cell.series) {
    const double log2_m = series.log2_lipschitz;
    for (const Count t : horizons) all.push_back({t, log2_m, cell.lower_bound(t, log2_m), cell.upper_bound(t, log2_m)});
  }
  return all;
}

}  // namespace

CheckContext lend_the_product() {
  CheckContext context;
  context.stream = [](std::uint64_t index) {
    return std::make_unique<RandomStream>(RunKey{default_seed, index}, Channel::broker);
  };
  Product& product = context.product.emplace(Product{{}, bounds_of_cell, series_of_cell});
  product.table1_points = points_of_cell;
  product.play_once = regret_of_one_run;
  product.any_broker = [](std::string_view name) { return lent(parse_broker(name)); };
  for (const auto& broker : one_of_each_broker()) {
    product.brokers.push_back(lent(broker));
    if (const auto* make = std::get_if<BrokerFactory<TwoBits>>(&broker.factory)) {
      context.contenders.push_back({broker.name, *make, deepest_needle(broker)});
    }
  }
  return context;
}

}  // namespace brokerage
