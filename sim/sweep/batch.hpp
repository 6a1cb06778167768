#pragma once

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/sweep/cell_store.hpp>
#include <brokerage/sim/sweep/team.hpp>

namespace brokerage {

/// Runs a list of experiments, and returns their estimates in the same order.
using BatchRunner = std::function<std::vector<Estimate>(const std::vector<Experiment>&)>;

/// None of these changes a result.
struct BatchOptions {
  Execution execution = {};             ///< Progress covers this process's share of the list.
  std::optional<CellStore> store = {};  ///< Finished experiments are taken from here, and saved as they complete.
  Team team = {};                       ///< All members must make the same call, and all get the estimates.

  /// If the list is one of several, the estimated_work() of them all. Progress then comes in shares of that, and
  /// `skipped` hears of the share that was saved already.
  std::optional<double> work_of_all_lists = {};
  std::function<void(double share)> skipped = {};
};

/// Validates all the experiments, then simulates them. Brokers are told apart by name.
std::vector<Estimate> simulate_all(const std::vector<Experiment>& experiments, const BatchOptions& options = {});

}  // namespace brokerage
