// The text form of a market, such as "tilt:0.3" or "0.55*uniform:0,1/2+0.45*atoms:0.8=1".
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <brokerage/theory/market.hpp>

namespace brokerage {

/// A line of `brokerage list`.
struct Listing {
  std::string name;
  std::string usage;
  std::string summary;
};

std::vector<Listing> list_markets();

/// Reads all but "file:PATH", which open_market() adds. Throws an InputError that names the offending part.
Market parse_market(std::string_view spec);

}  // namespace brokerage
