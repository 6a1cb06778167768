// The parts of the checks of our bound on `bracket`. docs/results/optimal-rate.md has the proof and its names.
#pragma once

#include <brokerage/theory/claims/claim.hpp>

namespace brokerage::optimal_rate {

/// Each from the ones before it, in intervals.
struct Constants {
  Interval delta_one;  ///< delta(1)
  Interval delta_bar;
  Interval eta_bar;
  Interval q;
  Interval cost_of_a_miss;  ///< A test costs at most this times 5 + d.
  Interval cheap_loss;      ///< Of the whole run.
  Interval a;
  Interval rho;
  Interval visits;       ///< To u_i.
  Interval side_visits;  ///< To the rest of its zone.
  Interval z;
  Interval c;
  Interval changes;  ///< Between near and far, for one side and one level.
};

const Constants& constants();

/// K = floor(log4 T).
Count last_level(Count horizon);

/// kappa = min(level, K + 1), for a price whose x has the mean mu.
Count capped_level(const Rational& mu, Count horizon);

/// D = K + 1 + floor(log2(8M/3)).
Count cheap_zone(const Rational& lipschitz, Count horizon);

/// The sum that the seven steps give, for real K and D.
Interval final_sum(const Interval& k, const Interval& d);

/// The bound, with each coefficient of that sum rounded up to a whole number.
Interval last_line(Count horizon, const Interval& log2_lipschitz);

void check_walk(Claim& claim);                                     ///< Which price is tested next.
void check_rule(Claim& claim);                                     ///< When a test ends, on which step 1 rests.
void check_single_test(Claim& claim);                              ///< Steps 1 to 4, and the length of a cheap test.
void check_whole_runs(Claim& claim, const CheckContext& context);  ///< The end of step 4, and steps 5 to 7.
void check_constants(Claim& claim);

inline double as_double(const Interval& x) { return x.convert_to<double>(); }

}  // namespace brokerage::optimal_rate
