// The search game when the player may randomise: a linear programme over search trees.
#pragma once

#include <vector>

#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

/// A deterministic strategy, as its misses against each cell. It guesses the cell with the fewest among those left.
using SearchTree = std::vector<Count>;

/// The value of the game, with a certificate for both players, all in rationals.
struct SearchSolution {
  Rational misses;
  std::vector<std::pair<Rational, SearchTree>> player;  ///< A mix of trees that misses no more against any cell.
  std::vector<Rational> prior;                          ///< A hidden cell against which no tree misses less.
};

constexpr Count max_search_cells = 128;

SearchSolution solve_search_game(Count cells);

/// The tree with the fewest expected misses against a prior, and that expectation.
std::pair<SearchTree, Rational> best_reply(const std::vector<Rational>& prior);

}  // namespace brokerage
