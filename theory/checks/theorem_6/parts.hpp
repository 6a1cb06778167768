// The parts of Theorem 6's checks.
#pragma once

#include <brokerage/theory/claims/claim.hpp>

namespace brokerage::theorem_6 {

/// That `fepsi-printed` is Algorithm 3 and `fepsi` its repair, and that `exact` and `simulate` give their regrets.
void check_brokers(Claim& claim, const Product& product, RandomSource& random);

}  // namespace brokerage::theorem_6
