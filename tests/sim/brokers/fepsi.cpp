#include <algorithm>
#include <cmath>

#include <brokerage/sim/brokers/fepsi.hpp>
#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>

#include "support/catch.hpp"

namespace brokerage {

namespace {

/// Over every place and multiplicity that a value of the span can have.
Count best_score_by_search(PsiFormula formula, const SampleTree::Span& span, Count n) {
  Count best = 0;
  for (Count at = 1; at <= span.most_tied; ++at) {
    for (Count at_most = span.below + at; at_most <= span.below + span.size; ++at_most)
      best = std::max(best, scaled_psi(formula, at_most, at, n));
  }
  return best;
}

}  // namespace

TEST_CASE("no value of a span beats its best possible score, and one can reach it") {
  for (const Count n : {11, 14}) {
    for (Count below = 0; below < n; ++below) {
      for (Count size = 1; below + size <= n; ++size) {
        for (Count tied = 1; tied <= size; ++tied) {
          CAPTURE(n, below, size, tied);
          const SampleTree::Span span = {below, size, tied};
          const auto slack = [&](PsiFormula formula) {
            return static_cast<Count>(best_possible_score(formula, span, n)) - best_score_by_search(formula, span, n);
          };
          REQUIRE(slack(PsiFormula::corrected) == 0);
          REQUIRE((tied == 1 ? slack(PsiFormula::printed) == 0 : slack(PsiFormula::printed) >= 0));
        }
      }
    }
  }
}

TEST_CASE("fepsi plays until the mass of a double, times T^1.5, reaches 1/64") {
  const Market market = parse_market("0.5*uniform+0.5*needle:30,536870999");
  const auto longest = static_cast<Count>(std::pow(64 * market.shape().rounding_mass, -2.0 / 3));
  CHECK_REFUSED(simulate({parse_broker("fepsi"), market, longest + 1, 1}), "at most " + std::to_string(longest));
}

TEST_CASE("only the printed fepsi is told that Theorem 6 is false for it") {
  CHECK(contains(std::string(FePsi<PsiFormula::printed>::traits().bound_source), "false"));
  CHECK_FALSE(contains(std::string(FePsi<PsiFormula::corrected>::traits().bound_source), "false"));
}

}  // namespace brokerage
