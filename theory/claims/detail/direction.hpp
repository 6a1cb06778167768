#pragma once

#include <string_view>

namespace brokerage {

enum class Direction {
  rising,   ///< As in a <= b, which is also how a comparison is written when the formula has no inequality.
  falling,  ///< As in a >= b.
  mixed,    ///< The formula has both kinds.
};

/// Which way the inequalities of a TeX formula point. Those in brackets, such as an event's, and those before \implies
/// do not count.
Direction direction_of(std::string_view tex);

}  // namespace brokerage
