#include <brokerage/sim/experiments/table1/files.hpp>
#include <brokerage/sim/output/csv.hpp>
#include <brokerage/sim/output/json.hpp>

namespace brokerage {
namespace {

const char* verdict_of(const std::vector<std::string>& failures) { return failures.empty() ? "holds" : "fails"; }

const char* method_of(const CellPoint& point) { return point.computed ? "computed" : "simulated"; }

/// The two columns of the simulation, which are empty if there was none.
std::vector<CsvField> with_simulation(std::vector<CsvField> row, const Instance& instance) {
  const auto& simulated = instance.simulated;
  row.insert(row.end(), {simulated ? std::optional(simulated->regret) : std::nullopt,
                         simulated ? simulated->standard_error : std::nullopt});
  return row;
}

OutputFile summary_csv(const char* name, const std::vector<CellResult>& cells) {
  Csv csv({"cell", "feedback", "regularity", "rate", "series", "horizon", "regret", "ci_low", "ci_high", "lower_bound",
           "exact_lower_bound", "upper_bound", "fit_f", "fit_a", "fit_b", "fit_residual", "verdict", "method",
           "departure"});
  for (const auto& cell : cells) {
    const CellPlan& plan = cell.plan;
    const CellPoint& point = cell.points.back();
    csv.add({plan.id, plan.feedback, plan.regularity, plan.rate.text, point.series, point.horizon, point.worst.regret,
             point.interval_low, point.interval_high, point.lower_bound, point.exact_lower_bound, point.upper_bound,
             plan.growth.text, cell.fit.intercept, cell.fit.slope, cell.fit.residual, verdict_of(cell.failures()),
             method_of(point), plan.departure});
  }
  return {name, csv.text()};
}

Json cell_json(const CellResult& cell) {
  const CellPlan& plan = cell.plan;
  return {{"id", plan.id},
          {"theorems", plan.theorems},
          {"instances", plan.instances},
          {"rate_tex", plan.rate.tex},
          {"growth_tex", plan.growth.tex},
          {"failures", cell.failures()},
          {"departure", plan.departure}};
}

OutputFile summary_json(const std::vector<CellResult>& cells) {
  Json list = Json::array();
  bool ok = true;
  for (const auto& cell : cells) {
    ok = ok && cell.failures().empty();
    list.push_back(cell_json(cell));
    for (const auto& line : cell.ours) list.back()["ours"] = cell_json(line);
  }
  return {"table1.json", to_text({{"ok", ok},
                                  {"confidence", table_confidence},
                                  {"false_alarm_rate", table_false_alarm_rate},
                                  {"cells", list}})};
}

OutputFile points_csv(const std::vector<CellResult>& cells) {
  Csv csv({"cell", "series", "broker", "horizon", "runs", "worst_market", "regret", "stderr", "ci_low", "ci_high",
           "lower_bound", "exact_lower_bound", "upper_bound", "fitted", "verdict", "method", "simulated",
           "simulated_stderr"});
  for (const auto& [plan, points, fit, ours] : cells) {
    for (const auto& point : points) {
      csv.add(with_simulation({plan.id, point.series, point.broker, point.horizon, point.runs, point.worst.market,
                               point.worst.regret, point.worst.standard_error, point.interval_low, point.interval_high,
                               point.lower_bound, point.exact_lower_bound, point.upper_bound,
                               fit.intercept + fit.slope * plan.growth_law(point.horizon, point.log2_lipschitz),
                               verdict_of(point.failures), method_of(point)},
                              point.worst));
    }
  }
  return {"data/table1_curves.csv", csv.text()};
}

OutputFile instances_csv(const std::vector<CellResult>& cells) {
  Csv csv({"cell", "series", "broker", "market", "horizon", "runs", "regret", "stderr", "bound", "method", "simulated",
           "simulated_stderr"});
  for (const auto& cell : cells) {
    for (const auto& point : cell.points) {
      for (const auto& instance : point.instances) {
        csv.add(with_simulation({cell.plan.id, point.series, point.broker, instance.market, point.horizon, point.runs,
                                 instance.regret, instance.standard_error, instance.own_bound, method_of(point)},
                                instance));
      }
    }
  }
  return {"data/table1_instances.csv", csv.text()};
}

}  // namespace

std::vector<OutputFile> table1_data_files(const std::vector<CellResult>& cells) {
  std::vector<CellResult> ours;
  for (const auto& cell : cells) ours.insert(ours.end(), cell.ours.begin(), cell.ours.end());
  std::vector<CellResult> all = cells;
  all.insert(all.end(), ours.begin(), ours.end());
  return {summary_csv("table1.csv", cells), summary_json(cells), points_csv(all), instances_csv(all),
          summary_csv("table1_ours.csv", ours)};
}

}  // namespace brokerage
