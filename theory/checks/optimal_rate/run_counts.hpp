// What steps 4 to 7 of the proof count in one run of `bracket`.
#pragma once

#include <map>

#include <brokerage/theory/checks/optimal_rate/transcription.hpp>

namespace brokerage::optimal_rate {

struct RunCounts {
  Comparison same_prices = not_applicable();

  Count tests = 0;
  Count cheap_tests = 0;
  Count misses = 0;      ///< The sum of d.
  Count new_misses = 0;  ///< The sum of d'.
  Count variation = 0;   ///< V

  Count steps = 0;
  Count wrong_steps = 0;
  Comparison right_steps_approach = not_applicable();  ///< Each goes from u_i to u_(i+1), and elsewhere to the parent.
  std::map<Count, Count> visits = {};                  ///< By i, the steps that start at u_i.
  std::map<Count, Count> side_visits = {};             ///< And those in the rest of zone i.
  Comparison deep_zones_are_cheap = not_applicable();
  Comparison changes_are_charged = not_applicable();  ///< For each side and level.
};

/// The levels are those of the horizon `horizon`, which the run may fall short of.
RunCounts count_run(const Transcript& run, const Market& market, Count horizon);

}  // namespace brokerage::optimal_rate
