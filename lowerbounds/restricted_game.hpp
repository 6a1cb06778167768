#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <brokerage/lowerbounds/randomized_search.hpp>

struct glp_prob;

namespace brokerage {

/// The search game when the player may mix only the trees added so far: minimise v, subject to at most v misses against
/// each cell.
class RestrictedGame {
 public:
  explicit RestrictedGame(int cells);

  /// Adds the tree and its mirror image. False if they were there already.
  bool add(const SearchTree& tree);

  /// The value in doubles, and the hider's best prior, made symmetric.
  std::pair<double, std::vector<double>> solve();

  /// GLPK's optimal basis, solved again in rationals.
  SearchSolution solve_exactly();

 private:
  glp_prob* problem() { return problem_.get(); }

  int cells_;
  std::unique_ptr<glp_prob, void (*)(glp_prob*)> problem_;
  std::vector<SearchTree> trees_;
};

}  // namespace brokerage
