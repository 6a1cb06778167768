#include <brokerage/sim/engine/detail/run_plan.hpp>
#include <brokerage/sim/engine/detail/run_shares.hpp>

namespace brokerage {

std::vector<double> regrets_of_runs(const Experiment& experiment, Count first, Count count) {
  const Path path = RunPlan(experiment).path;
  const auto checkpoints = log_spaced_rounds(experiment.horizon);
  std::vector<double> regrets;
  for (Count run = first; run < first + count; ++run) {
    Ledger ledger(checkpoints);
    path.play({experiment.seed, static_cast<std::uint64_t>(run)}, ledger);
    regrets.push_back(ledger.curve().back());
  }
  return regrets;
}

// The order of the sums is the engine's. So the engine plays runs of one round, each of which loses a given regret.
std::pair<double, std::optional<double>> mean_of_regrets(const std::vector<double>& regrets) {
  const Path recorded = {[&](RunKey key, Ledger& ledger) { ledger.add(1, regrets[key.run]); }, 1};
  const Estimate estimate = mean_of_runs(recorded, 1, std::ssize(regrets), default_seed, {.threads = 1});
  return {estimate.regret(), estimate.standard_error()};
}

}  // namespace brokerage
