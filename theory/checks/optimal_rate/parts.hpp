// The parts of the checks of our bound on `bracket`. docs/results/optimal-rate.md has the proof and its names.
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::optimal_rate {

inline const Rational slow_theta = fraction(5, 8);

Interval delta(const Rational& theta);
Interval eta(const Rational& theta);

/// Each from the ones before it, in intervals.
struct Constants {
  Interval delta_one = delta(1);
  Interval delta_bar = delta(1) + delta(slow_theta);
  Interval eta_bar = eta(1) + eta(slow_theta);
  Interval q = 2 * delta_one;
  Interval cost_of_a_miss = enclose(fraction(1, 2) / fraction(8, 9));  ///< A test costs at most this times 5 + d.
  Interval cheap_loss = enclose(square(fraction(3, 2)) / 2);           ///< Of the whole run.
  Interval a = 2 + 5 * cost_of_a_miss / 27 + eta_bar;
  Interval rho = cost_of_a_miss / 27 + delta_bar;
  Interval visits = 1 / (1 - 2 * q);                ///< To u_i.
  Interval side_visits = q * visits / (1 - 2 * q);  ///< To the rest of its zone.
  Interval z = visits + side_visits;
  Interval c = 11 / (1 - delta_bar);
  Interval changes = 1 + 2 * (q * visits + side_visits);  ///< Between near and far, for one side and one level.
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

}  // namespace brokerage::optimal_rate
