// The yardsticks of a replay: the best fixed prices in hindsight.
#pragma once

#include <brokerage/sim/replay/detail/feature_rounds.hpp>
#include <brokerage/sim/replay/ladder.hpp>
#include <brokerage/theory/detail/trading_terms.hpp>

namespace brokerage {

struct BestInHindsight {
  double price;  ///< The lowest.
  Count trades;
};

/// Each two consecutive values of the ladder are a round.
BestInHindsight best_in_hindsight(const Ladder& ladder, const TradingTerms& terms);

/// The trades of the best price for each kind of round. It is absent if a feature is a number.
std::optional<Count> best_trades_by_kind(const Ladder& ladder, const TradingTerms& terms, const FeatureRounds& rounds,
                                         const std::vector<FeatureColumn>& columns);

}  // namespace brokerage
