// A market from two columns, whose values are given row by row.
#pragma once

#include <brokerage/sim/input/file_market.hpp>

namespace brokerage {

/// The seller's law and the buyer's, as empirical_market() makes them.
std::vector<Market> laws_by_role(const std::vector<double>& values, PriceRange range, std::string_view name);

/// What the market loses: without roles it pools the columns, and it always draws the two values of a round apart.
std::vector<std::string> notices_of_two_columns(const std::vector<double>& values, bool roles);

}  // namespace brokerage
