#include <brokerage/sim/output/csv.hpp>
#include <brokerage/sim/sweep/sweep.hpp>

namespace brokerage {

std::vector<OutputFile> run_sweep(const std::vector<SweepGrid>& grids, const BatchRunner& run) {
  std::vector<Experiment> cells;
  for (const auto& grid : grids) cells.insert(cells.end(), grid.cells.begin(), grid.cells.end());
  const auto estimates = run(cells);

  std::vector<OutputFile> files;
  auto estimate = estimates.begin();
  for (const auto& grid : grids) {
    Csv csv({"broker", "market", "horizon", "runs", "seed", "regret", "stderr", "bound"});
    for (const auto& cell : grid.cells) {
      csv.add({cell.broker.name, cell.market_name(), cell.horizon, cell.runs, cell.seed, estimate->regret(),
               estimate->standard_error(), regret_upper_bound(cell)});
      ++estimate;
    }
    files.push_back({grid.name + ".csv", csv.text()});
  }
  return files;
}

}  // namespace brokerage
