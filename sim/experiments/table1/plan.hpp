// What each cell of Table 1 measures, and which bounds it is held to.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// One broker against a class of markets. At each horizon, its worst regret over the markets counts.
struct Series {
  std::string label;
  std::string broker;
  std::function<std::vector<std::string>(Count horizon)> markets;
  double log2_lipschitz = 0;  ///< Of the class, where the cell's rate depends on M.
  Count computed_up_to = 0;   ///< Up to this horizon the regrets are computed, and simulation checks them.
  bool anytime = false;       ///< The broker does not know T, so its longest runs hold the shorter ones.
};

/// A formula in plain text and in TeX.
struct Formula {
  std::string text;
  std::string tex;
};

struct CellPlan {
  template <class Result>
  using Law = std::function<Result(Count horizon, double log2_lipschitz)>;

  std::string id;
  std::string feedback;
  std::string regularity;
  std::string theorems;
  std::string instances;
  Formula rate;    ///< As in the paper's table.
  Formula growth;  ///< f, in the fit of a + b f.
  Law<double> growth_law;
  Law<double> upper_bound;
  Law<std::optional<double>> lower_bound;  ///< Absent where the theorem's conditions fail.
  Law<double> exact_lower_bound;           ///< The Bayes regret of the construction behind the theorem.
  std::vector<Series> series;
  std::vector<Count> horizons;
  std::function<Count(Count horizon)> runs;

  /// A result of ours in the same cell.
  struct Addition {
    std::string claim;
    std::string instances;
    Formula rate;
    Formula growth;
    Law<double> growth_law;
    Law<double> upper_bound;
    std::vector<Series> series;
    std::vector<Count> horizons;
    Count runs;
  };
  std::optional<Addition> ours = {};

  /// Longer horizons, at which the regrets are computed only.
  std::vector<Count> computed_horizons = {};

  /// How the cell departs from the paper, in a few words that follow its rate. Empty if it does not.
  std::string departure = {};

  /// That result as a cell of its own, with these lower bounds. Its id ends in "-ours".
  [[nodiscard]] std::optional<CellPlan> our_plan() const;
};

/// The six cells, row by row.
std::vector<CellPlan> table1_plan();

}  // namespace brokerage
