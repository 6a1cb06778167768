// The lead of a 2-bit broker at one price is the number of ones less the number of rounds.
#pragma once

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// +1 if a lead says that the price is too high, and otherwise -1.
constexpr int side_of_lead(Count lead) { return lead > 0 ? 1 : -1; }

}  // namespace brokerage
