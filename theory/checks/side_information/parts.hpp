// The parts of the claim side-information. The steps are numbered as in docs/results/side-information.md.
#pragma once

#include <brokerage/theory/checks/side_information/even_odds.hpp>
#include <brokerage/theory/claims/claim.hpp>
#include <brokerage/theory/feature_bounds.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>

namespace brokerage::feature_checks {

/// Whether the mean of the runs is at least the bound.
inline Comparison reaches(const SampleMean& regret, double bound) {
  return at_most(SampleMean{bound - regret.mean, regret.standard_error}, 0);
}

/// The two bits at a price where x has the mean mu.
inline TwoBits draw_bits(double mu, RandomSource& random) {
  return {random.uniform() < (1 + mu) / 2, random.uniform() < (1 + mu) / 2};
}

void check_betting(Claim& claim, RandomSource& random);
void check_good_experts(Claim& claim);
void check_upper_bounds(Claim& claim);
void check_lower_bound(Claim& claim);
void check_lower_bound_in_play(Claim& claim, const Product& product, RandomSource& random);

}  // namespace brokerage::feature_checks
