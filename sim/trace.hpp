// The single runs behind an estimate.
#pragma once

#include <brokerage/sim/engine.hpp>

namespace brokerage {

constexpr Count default_traced_runs = 5;
constexpr Count max_rows_of_a_run = 10'000;
constexpr Count max_trace_rows = 10'000'000;

/// A stretch of rounds of one run. The prices are those of its last round, in the experiment's units.
struct TraceRow {
  Count run;          ///< From 1.
  Count round;        ///< The last of the stretch, from 1.
  double price;       ///< With ticks, after it was rounded down.
  double best_price;  ///< With ticks, a best tick.
  double loss;        ///< The sum over the stretch.
};

struct Trace {
  Estimate estimate;           ///< Of these runs.
  std::vector<TraceRow> rows;  ///< By run, and then by round.
};

/// Plays the runs of the experiment with `stepwise` set. The stretches are as short as max_rows_of_a_run allows, and
/// all but the last of a run are equally long. Throws an InputError if they would be more than max_trace_rows.
Trace trace_runs(Experiment experiment, const Execution& execution = {});

struct RunRegrets {
  Estimate estimate;
  std::vector<double> regrets;  ///< In the order of the runs.
};

/// Plays the runs that simulate() plays, and keeps the regret of each.
RunRegrets simulate_each(const Experiment& experiment, const Execution& execution = {});

}  // namespace brokerage
