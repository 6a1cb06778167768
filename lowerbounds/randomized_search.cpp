#include <functional>
#include <stdexcept>

#include <brokerage/lowerbounds/randomized_search.hpp>
#include <brokerage/lowerbounds/restricted_game.hpp>

namespace brokerage {
namespace {

/// The optimal binary search tree, by the dynamic programme over segments.
template <class Number>
std::pair<SearchTree, Number> optimal_tree(const std::vector<Number>& prior) {
  const std::size_t cells = prior.size();
  const std::size_t ends = cells + 1;
  std::vector cost(ends, std::vector<Number>(ends));  // Of the segment [from, to).
  std::vector root(ends, std::vector<std::size_t>(ends));
  for (std::size_t from = cells; from-- > 0;) {
    root[from][from + 1] = from;
    Number mass = prior[from];
    for (std::size_t to = from + 2; to < ends; ++to) {
      mass += prior[to - 1];
      for (std::size_t guess = from; guess < to; ++guess) {
        const Number misses = mass - prior[guess] + cost[from][guess] + cost[guess + 1][to];
        if (guess > from && misses >= cost[from][to]) continue;
        cost[from][to] = misses;
        root[from][to] = guess;
      }
    }
  }
  SearchTree tree(cells);
  const std::function<void(std::size_t, std::size_t, Count)> fill = [&](std::size_t from, std::size_t to,
                                                                        Count misses) {
    if (from == to) return;
    tree[root[from][to]] = misses;
    fill(from, root[from][to], misses + 1);
    fill(root[from][to] + 1, to, misses + 1);
  };
  fill(0, cells, 0);
  return {tree, cost[0][cells]};
}

}  // namespace

std::pair<SearchTree, Rational> best_reply(const std::vector<Rational>& prior) { return optimal_tree(prior); }

// Column generation: add the best reply to the hider's prior until it no longer beats the value. Doubles get close,
// and rationals have the last word.
SearchSolution solve_search_game(Count cells) {
  RestrictedGame game(static_cast<int>(require_in_range(cells, "the number of cells", {1, max_search_cells})));
  game.add(optimal_tree(std::vector<double>(cells, 1)).first);
  for (;;) {
    const auto [value, prior] = game.solve();
    if (const auto [tree, misses] = optimal_tree(prior); misses < value - 1e-9 && game.add(tree)) continue;
    SearchSolution solution = game.solve_exactly();
    const auto [tree, misses] = best_reply(solution.prior);
    if (misses == solution.misses) return solution;
    if (!game.add(tree)) throw std::logic_error("the search game has no certificate");
  }
}

}  // namespace brokerage
