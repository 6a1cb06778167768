// The claims of this layer. Each file follows its proof, line by line.
#pragma once

#include <brokerage/theory/claims/claim.hpp>

namespace brokerage {

ClaimSpec theorem_2_claim();
ClaimSpec theorem_4_claim();
ClaimSpec theorem_5_claim();
ClaimSpec theorem_7_claim();
ClaimSpec sharp_lower_claim();
ClaimSpec drift_claim();
ClaimSpec fixed_roles_claim();

}  // namespace brokerage
