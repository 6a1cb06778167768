// The reward and the two feedback models (section 1.1 of the paper).
#pragma once

#include <algorithm>

namespace brokerage {

/// g(p, v1, v2) = 1{min(v1, v2) <= p <= max(v1, v2)}. A tie is a trade.
template <class Number>
bool trades(const Number& price, const Number& first, const Number& second) {
  return std::min(first, second) <= price && price <= std::max(first, second);
}

enum class TradeRule {
  either_way,   ///< The paper's: whoever values the item less sells it.
  fixed_roles,  ///< The first trader can only sell, and the second only buy.
};

/// Full feedback: both valuations.
struct Valuations {
  double first;
  double second;
};

/// 2-bit feedback: 1{V <= P} for each trader, that is, whether the trader would sell.
struct TwoBits {
  bool first;
  bool second;
};

template <class Number>
TwoBits two_bits(const Number& price, const Number& first, const Number& second) {
  return {first <= price, second <= price};
}

}  // namespace brokerage
