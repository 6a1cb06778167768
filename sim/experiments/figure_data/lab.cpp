#include <algorithm>

#include <brokerage/sim/engine/statistics.hpp>
#include <brokerage/sim/experiments/figure_data/detail/regret_table.hpp>
#include <brokerage/sim/experiments/figure_data/lab.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {

Experiment Lab::experiment(const std::string& broker, const std::string& market, Count horizon, Count runs) const {
  return experiment_in(broker, parse_setting(market), horizon, runs);
}

Experiment Lab::experiment_in(const std::string& broker, std::shared_ptr<const Setting> setting, Count horizon,
                              Count runs, const Units& units) const {
  Experiment made = brokerage::experiment_in(parse_broker(broker), std::move(setting), horizon, units);
  made.runs = runs;
  made.seed = seed;
  made.leaps = true;
  return made;
}

std::vector<double> Lab::computed(const std::string& broker, const std::string& market,
                                  const std::vector<Count>& horizons) const {
  std::vector<Experiment> experiments(
      horizons.size(),
      {.broker = parse_broker(broker), .market = parse_market(market), .horizon = 1, .computed = true});
  for (std::size_t i = 0; i < horizons.size(); ++i) experiments[i].horizon = horizons[i];
  std::vector<double> regrets;
  for (const Estimate& estimate : run(experiments)) regrets.push_back(estimate.regret());
  return regrets;
}

double band_radius(const CurvePoint& point, Count runs) {
  return critical_value(runs, (1 - band_confidence) / 2) * point.standard_error.value();
}

std::vector<CsvField> with_band(std::vector<CsvField> row, const CurvePoint& point, Count runs) {
  const double radius = band_radius(point, runs);
  row.insert(row.end(), {point.regret, std::max(0.0, point.regret - radius), point.regret + radius});
  return row;
}

std::vector<CsvField> with_band_columns(std::vector<CsvField> header) {
  header.insert(header.end(), {"regret", "ci_low", "ci_high"});
  return header;
}

std::string regret_table(const Lab& lab, std::vector<CsvField> header, const std::vector<RowToMeasure>& rows) {
  std::vector<Experiment> experiments;
  experiments.reserve(rows.size());
  for (const auto& row : rows) experiments.push_back(row.experiment);
  const auto estimates = lab.run(experiments);
  Csv csv(with_band_columns(std::move(header)));
  for (std::size_t i = 0; i < rows.size(); ++i)
    csv.add(with_band(rows[i].fields, estimates[i].curve.back(), experiments[i].runs));
  return csv.text();
}

}  // namespace brokerage
