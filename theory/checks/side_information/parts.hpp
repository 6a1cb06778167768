// The parts of the claim side-information. The steps are numbered as in docs/results/side-information.md.
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>
#include <brokerage/theory/feature_bounds.hpp>

namespace brokerage::feature_checks {

/// r_s(u). It is also g = 2F - 1 of the noise that is uniform on [-s, s].
inline double ramp(double u, double s) { return std::clamp(u / s, -1.0, 1.0); }

void check_upper_bounds(Claim& claim, RandomSource& random);
void check_lower_bound(Claim& claim);
void check_lower_bound_in_play(Claim& claim, const Product& product, RandomSource& random);

}  // namespace brokerage::feature_checks
