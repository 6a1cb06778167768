#pragma once

#include <brokerage/cli/options.hpp>
#include <brokerage/cli/progress_bar.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/sim/sweep/batch.hpp>

namespace brokerage::cli {

/// Runs experiments on --threads with a progress bar, and keeps the finished ones under --out.
inline BatchRunner saved_batches(const char* label, const Arguments& arguments, const Team& team = {}) {
  const Count threads = threads_of(arguments);
  const std::filesystem::path out = arguments.text("--out");
  require_writable_folder(out);
  return [=, store = CellStore(out / ".cells", library_code_hash())](const std::vector<Experiment>& experiments) {
    ProgressBar bar(label);
    return simulate_all(experiments, {{threads, team.rank == 0 ? bar.listener() : nullptr}, store, team});
  };
}

}  // namespace brokerage::cli
