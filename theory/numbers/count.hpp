#pragma once

#include <cstdint>
#include <string_view>

namespace brokerage {

/// A number of rounds, runs or samples.
using Count = std::int64_t;

/// Holds a product of two counts.
__extension__ using WideCount = __int128;

struct CountRange {
  Count min;
  Count max;
};

/// Reads "1000000", "1e6" or "10^6". `what` names the quantity in the InputError.
Count parse_count(std::string_view text, std::string_view what, CountRange allowed);

/// Returns `value`, or throws the error that parse_count would.
Count require_in_range(Count value, std::string_view what, CountRange allowed);

/// Reads any unsigned 64-bit integer.
std::uint64_t parse_seed(std::string_view text, std::string_view what = "seed");

}  // namespace brokerage
