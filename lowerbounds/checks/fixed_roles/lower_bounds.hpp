#pragma once

#include <brokerage/theory/claims/claim.hpp>

namespace brokerage::fixed_roles {

/// Steps 10 to 13.
void check_lower_bounds(Claim& claim);

}  // namespace brokerage::fixed_roles
