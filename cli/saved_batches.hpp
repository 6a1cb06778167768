#pragma once

#include <memory>

#include <brokerage/cli/options.hpp>
#include <brokerage/cli/progress_bar.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/sim/sweep/batch.hpp>

namespace brokerage::cli {

/// Runs experiments on --threads with one progress bar, and keeps the finished ones under --out.
inline BatchRunner saved_batches(const char* label, const Arguments& arguments, const Team& team = {},
                                 std::optional<double> work_of_all_lists = {}) {
  const Count threads = threads_of(arguments);
  const std::filesystem::path out = arguments.text("--out");
  require_writable_folder(out);
  const auto bar = std::make_shared<ProgressBar>(label);
  const BatchOptions options = {.execution = {threads, team.rank == 0 ? bar->listener() : nullptr},
                                .store = CellStore(out / ".cells", library_code_hash()),
                                .team = team,
                                .work_of_all_lists = work_of_all_lists,
                                .skipped = [bar](double share) { bar->skip(share); }};
  return [options](const std::vector<Experiment>& experiments) { return simulate_all(experiments, options); };
}

}  // namespace brokerage::cli
