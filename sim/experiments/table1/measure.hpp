// Measures the cells of Table 1 and holds them to their bounds.
#pragma once

#include <brokerage/sim/engine/statistics.hpp>
#include <brokerage/sim/experiments/table1/plan.hpp>
#include <brokerage/sim/sweep/batch.hpp>

namespace brokerage {

/// The chance, over the whole table, that a cell fails although its bounds hold.
constexpr double table_false_alarm_rate = 1e-3;

/// Of the interval around each worst regret.
constexpr double table_confidence = 0.95;

struct Instance {
  std::string market;
  double regret;                    ///< Computed where its point is, and otherwise simulated.
  double standard_error;            ///< Of a computed regret, its numerical error.
  std::optional<double> own_bound;  ///< The broker's bound on this very market; can be below that of the class.
  std::optional<CurvePoint> simulated = {};
};

/// One series at one horizon.
struct CellPoint {
  std::string series;
  std::string broker;
  Count horizon = 0;
  Count runs = 0;  ///< 0 if nothing is simulated.
  double log2_lipschitz = 0;
  std::vector<Instance> instances = {};
  Instance worst = {};
  double interval_low = 0;  ///< An interval for the largest expected regret, simultaneous over the instances.
  double interval_high = 0;
  double upper_bound = 0;
  std::optional<double> lower_bound = {};
  double exact_lower_bound = 0;
  std::vector<std::string> failures = {};
  bool computed = false;
};

struct CellResult {
  CellPlan plan;
  std::vector<CellPoint> points;  ///< Series by series, horizons rising. The table shows the last.
  LineFit fit;
  std::vector<CellResult> ours = {};  ///< The measurement of plan.our_plan(), if there is one.

  /// Those of our line too.
  [[nodiscard]] std::vector<std::string> failures() const;
};

std::vector<CellResult> measure_cells(const std::vector<CellPlan>& plans, std::uint64_t seed, const BatchRunner& run);

}  // namespace brokerage
