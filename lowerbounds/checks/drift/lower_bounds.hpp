#pragma once

#include <brokerage/theory/claims/claim.hpp>

namespace brokerage::drift {

/// Steps 12 and 13 of docs/results/drift.md.
void check_lower_bounds(Claim& claim);

}  // namespace brokerage::drift
