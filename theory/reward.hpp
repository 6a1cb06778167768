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

/// With fixed roles the price must reach the first valuation, and not pass the second.
template <class Number>
bool trades_under(TradeRule rule, const Number& price, const Number& first, const Number& second) {
  return rule == TradeRule::either_way ? trades(price, first, second) : first <= price && price <= second;
}

/// Whether any price trades. Those that do reach from the lower valuation to the higher.
template <class Number>
bool can_trade(TradeRule rule, const Number& first, const Number& second) {
  return trades_under(rule, first, first, second);
}

/// With fixed roles the bits say whether the seller accepts, and whether the buyer refuses. This turns who accepts
/// into the bits, and the bits into who accepts.
inline TwoBits with_buyer_reversed(TwoBits two) { return {two.first, !two.second}; }

template <class Number>
TwoBits bits_under(TradeRule rule, const Number& price, const Number& first, const Number& second) {
  if (rule == TradeRule::either_way) return two_bits(price, first, second);
  return with_buyer_reversed({first <= price, price <= second});
}

/// Without roles, the bits hide a trade at a price that equals the higher valuation.
inline bool shows_a_trade(TradeRule rule, TwoBits bits) {
  return rule == TradeRule::either_way ? bits.first != bits.second : bits.first && !bits.second;
}

}  // namespace brokerage
