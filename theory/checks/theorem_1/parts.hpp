// The parts of Theorem 1's checks. In round t FEM has seen 2k valuations, k = t - 1.
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::theorem_1 {

/// That the broker `fem` is Algorithm 1, and that `exact` and `simulate` give its regret.
void check_broker(Claim& claim, const Product& product, RandomSource& random);

/// The proof, up to the bounds on (I) and (II).
void check_one_round(Claim& claim);

/// What the proof bounds (I) and (II) by, times k, from the Gaussian integral.
double bound_on_one_side();

}  // namespace brokerage::theorem_1
