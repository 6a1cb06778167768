// An experiment whose runs are shared out among processes.
#pragma once

#include <brokerage/sim/engine.hpp>

namespace brokerage {

/// The regrets of `count` runs, from the run `first` on. It plays on the calling thread, so a forked process may ask.
std::vector<double> regrets_of_runs(const Experiment& experiment, Count first, Count count);

/// The regret and the standard error that simulate() gives, to the bit, if its runs have these regrets.
std::pair<double, std::optional<double>> mean_of_regrets(const std::vector<double>& regrets);

}  // namespace brokerage
