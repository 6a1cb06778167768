#include <brokerage/lowerbounds/restricted_game.hpp>

#include "support/catch.hpp"

namespace brokerage {

// On three cells. The tree that starts in the middle misses 1, 0, 1. Mixed 3 : 1 : 1 with the one that misses 0, 2, 1
// and its mirror image, it misses 4/5 against each cell, and the prior 2 : 1 : 2 holds all three to that.
TEST_CASE("the restricted game has the same solution in doubles and in rationals") {
  RestrictedGame game(3);
  CHECK(game.add({1, 0, 1}));
  CHECK_THAT(game.solve().first, WithinAbs(1, 1e-12));
  CHECK(game.add({0, 2, 1}));
  CHECK_FALSE(game.add({1, 2, 0}));

  const auto [value, prior] = game.solve();
  const SearchSolution solution = game.solve_exactly();
  CHECK(solution.misses == fraction(4, 5));
  CHECK(solution.prior == std::vector{fraction(2, 5), fraction(1, 5), fraction(2, 5)});
  CHECK(solution.player == std::vector<std::pair<Rational, SearchTree>>{
                               {fraction(3, 5), {1, 0, 1}}, {fraction(1, 5), {0, 2, 1}}, {fraction(1, 5), {1, 2, 0}}});
  CHECK_THAT(value, WithinAbs(0.8, 1e-12));
  for (std::size_t i = 0; i < 3; ++i) CHECK_THAT(prior.at(i), WithinAbs(to_double(solution.prior[i]), 1e-12));
}

}  // namespace brokerage
