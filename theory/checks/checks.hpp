// The claims of this layer. Each file follows its proof, line by line.
#pragma once

#include <brokerage/theory/claims/claim.hpp>

namespace brokerage {

ClaimSpec lemma_1_claim();
ClaimSpec psi_claim();
ClaimSpec theorem_1_claim();
ClaimSpec theorem_3_claim();
ClaimSpec theorem_6_claim();
ClaimSpec sharp_upper_claim();
ClaimSpec optimal_rate_claim();
ClaimSpec ticks_claim();
ClaimSpec side_information_claim();

}  // namespace brokerage
