// Its twin, and the steps of its proof, are in the claim optimal-rate.
#include <cmath>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/exact.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>

#include "support/catch.hpp"

namespace brokerage {

// From three implementations written apart from this one. Four standard errors: a false alarm has a chance of 3e-4.
TEST_CASE("bracket has the reference regrets") {
  for (const auto& [spec, horizon, regret, error] :
       {std::tuple{"uniform:1/3,1027/3072", 1000, 50.57, 0.02}, std::tuple{"beta:2,1", 10'000, 21.05, 0.03}}) {
    CAPTURE(spec);
    const Estimate estimate = simulate({parse_broker("bracket"), parse_market(spec), horizon, 10'000});
    CHECK_THAT(estimate.regret(), WithinAbs(regret, 4 * std::hypot(error, estimate.standard_error().value())));
  }
  const Approximation computed = exact_regret(parse_broker("bracket"), parse_market("uniform:1/3,1027/3072"), 1000);
  CHECK_THAT(computed.value, WithinAbs(50.57, 4 * 0.02));
}

TEST_CASE("bracket confirms a half by its end, and otherwise steps back") {
  BracketWalk walk;
  // [0, 1] -> [0, 1/2] -> [1/4, 1/2] -> back to [0, 1/2] -> back to [0, 1] -> [1/2, 1] -> [3/4, 1]
  const std::vector<std::pair<int, Count>> answers_and_prices = {{1, 4},  {-1, 8}, {1, 6},   {1, 4},  {1, 4},
                                                                 {-1, 8}, {-1, 8}, {-1, 12}, {-1, 14}};
  for (const auto& [answer, price] : answers_and_prices) {
    walk.answer(answer);
    CHECK(rational_of(walk.price()) == fraction(price, 16));
  }
  for (int step = 0; step < 5000; ++step) walk.answer(-1);
  CHECK(rational_of(walk.price()) == 1 - power_of_two(-4160));
}

TEST_CASE("bracket finds a needle of depth 4096 within its bound") {
  const std::string needle = "needle:4096," + (BigInt(1) << 4096).str().substr(1);
  const Experiment experiment = {parse_broker("bracket"), parse_market(needle), 1'000'000, 1};
  const auto curve = simulate(experiment).curve;
  CHECK(curve.back().regret > 2048);
  CHECK(curve.back().regret < regret_upper_bound(experiment).value());
  CHECK(curve.back().regret - curve.at(curve.size() - 11).regret < 50);
}

TEST_CASE("exact refuses a long horizon for bracket") {
  CHECK_REFUSED(exact_regret(parse_broker("bracket"), parse_market("uniform"), 1'000'000), "simulate");
}

// Every price inside (0, 1) loses 1/4 here, so what the regret lacks of T/4 is a quarter of the rounds cut off. The
// error is somewhat more, for an ending that is cut off is charged from the start of its test.
TEST_CASE("the error of exact for bracket covers the rounds that were cut off") {
  const Approximation regret = exact_regret(parse_broker("bracket"), parse_market("atoms:0=1/2,1=1/2"), 400);
  const double cut_off = 4 * (100 - regret.value);
  CHECK(cut_off <= regret.error);
  CHECK(regret.error < 2 * cut_off);
}

}  // namespace brokerage
