#pragma once

#include <string_view>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// Throws a Mistake if brackets, or the parts of a dotted key, go deeper than `limit`. toml++ recurses once for each
/// part of a key, without a limit of its own.
void require_shallow(std::string_view toml, Count limit);

}  // namespace brokerage
