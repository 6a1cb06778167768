#pragma once

#include <brokerage/theory/claims/claim.hpp>

namespace brokerage {

/// Lends the checks every registered broker, the engine and the bounds of Table 1.
CheckContext lend_the_product();

}  // namespace brokerage
