#include <brokerage/lowerbounds/randomized_search.hpp>
#include <brokerage/lowerbounds/reduction.hpp>

#include "support/catch.hpp"

namespace brokerage {

// The expected values come from an implementation independent of this one.
TEST_CASE("the search game has the reference values") {
  const std::vector<Rational> randomized = {
      0, fraction(1, 2), 1, fraction(17, 10), fraction(49, 20), fraction(997, 304)};
  for (Count n = 0; n <= 5; ++n) {
    CHECK(solve_search_game(Count{1} << n).misses == randomized[n]);
    CHECK(deterministic_misses(Count{1} << n) == n);
  }
  CHECK(deterministic_misses(7) == 2);
}

TEST_CASE("a short horizon caps the misses under a uniform prior") {
  CHECK(uniform_prior_misses(3, 1) == fraction(7, 8));
  CHECK(uniform_prior_misses(3, 2) == fraction(7 + 5, 8));
  CHECK(uniform_prior_misses(3, 1000) == fraction(7 + 5 + 1, 8));
}

TEST_CASE("cells are closed on the left, and the last one on both sides") {
  CHECK(cell_of(0, 2) == 1);
  CHECK(cell_of(fraction(1, 4), 2) == 2);
  CHECK(cell_of(fraction(1, 3), 2) == 2);
  CHECK(cell_of(1, 2) == 4);
}

TEST_CASE("the halving adversary keeps the larger side of any guess") {
  for (Count guess = 1; guess <= 7; ++guess) {
    HalvingAdversary adversary(7);
    CHECK(adversary.answer(guess) == (guess < 4 ? Answer::too_low : Answer::too_high));
    CHECK(adversary.low() == (guess < 4 ? guess + 1 : 1));
    CHECK(adversary.size() == std::max(guess - 1, 7 - guess));
  }
}

TEST_CASE("a bad price in the search game is refused with its round") {
  struct Stray final : TwoBitBroker {
    double price = 0;
    Price post() override { return price; }
    void observe(TwoBits /*bits*/) override { price = 2; }
  } broker;
  HiddenCell hider(4);
  CHECK_REFUSED(play_search_game(broker, "stray", hider, {2, 10}), "in round 2;");
}

}  // namespace brokerage
