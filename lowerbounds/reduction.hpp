// The reduction of Theorem 4 (Appendix C): a 2-bit broker plays the search game on 2^n cells. A price in the k-th cell
// is the guess k, and a miss costs the 1/2 that the broker would lose on the needle in the hidden cell.
#pragma once

#include <brokerage/lowerbounds/search_game.hpp>
#include <brokerage/theory/broker.hpp>
#include <brokerage/theory/numbers/approximation.hpp>

namespace brokerage {

/// The bit that the broker is handed after a miss.
enum class ReductionBit {
  corrected,  ///< 1{I > k*}, which is what 1{V <= P} is on the needle.
  printed,    ///< 1{I <= k*}, its opposite.
};

/// The k with (k - 1)/2^n <= price < k/2^n; the price 1 belongs to the last cell.
BigInt cell_of(const Rational& price, Count depth);

struct SearchRules {
  Count depth;
  Count horizon;
  ReductionBit bit = ReductionBit::corrected;
};

/// Plays until a hit or the horizon, and returns the number of misses. Each price goes to `on_price`, if given.
Count play_search_game(TwoBitBroker& broker, std::string_view name, Hider& hider, SearchRules rules,
                       const std::function<void(const Price&)>& on_price = {});

/// Half the misses under a uniform hidden cell: a lower bound for every 2-bit broker on the needles of this depth.
Rational needle_bayes_regret(Count depth, Count horizon);

/// A lower bound for every 2-bit broker on the 2^depth-Lipschitz cdfs, for depth >= 1: the larger of the Bayes regrets
/// on the tilts and on the needles.
Approximation two_bit_bayes_regret(Count depth, Count horizon);

struct HostileNeedle {
  Count depth;
  BigInt cell;
  Count misses;  ///< The rounds before the broker first posts inside the needle.

  [[nodiscard]] std::string spec() const;
};

/// The needle on which the halving adversary leaves this very broker, with these very coins.
HostileNeedle build_hostile_needle(TwoBitBroker& broker, std::string_view name, Count depth, Count horizon);

}  // namespace brokerage
