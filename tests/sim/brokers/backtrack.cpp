#include <algorithm>
#include <cmath>

#include <brokerage/sim/brokers/backtrack/backtracking_search.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/experiments/beyond/family.hpp>
#include <brokerage/sim/registry.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

Estimate estimate_of(const char* broker, const std::string& market, Count horizon, Count runs, bool stepwise = false) {
  return simulate({parse_broker(broker), parse_market(market), horizon, runs, 1, stepwise});
}

struct NaiveBacktracking {
  Rational price = fraction(1, 2);
  Rational step = price;
  std::vector<int> moves;

  void move(int direction) {
    const Rational finest = power_of_two(-4160);
    moves.push_back(direction);
    const bool in_streak = moves.size() >= 4 && std::count(moves.end() - 4, moves.end(), direction) == 4;
    step = in_streak ? Rational(2 * step) : std::max(Rational(step / 2), finest);
    const Rational room = direction > 0 ? Rational(1 - price) : price;
    while (step >= room && step > finest) step /= 2;
    if (step < room) price += direction * step;
  }
};

}  // namespace

TEST_CASE("backtrack halves its step, doubles it in a streak, and stays inside (0, 1)") {
  BacktrackingSearch search;
  const std::vector<std::pair<int, Count>> moves_and_prices = {{-1, 64}, {1, 96},  {1, 112}, {1, 120}, {1, 136},
                                                               {1, 168}, {1, 232}, {1, 248}, {-1, 240}};
  for (const auto& [direction, price] : moves_and_prices) {
    search.move(direction);
    CHECK(rational_of(search.price()) == fraction(price, 256));
  }
  for (int move = 0; move < 5000; ++move) search.move(-1);
  CHECK(rational_of(search.price()) == power_of_two(-Count{BacktrackingSearch::finest_step}));
}

TEST_CASE("backtrack moves when its definition says") {
  RandomStream random({1, 0}, Channel::broker);
  const auto broker = std::get<BrokerFactory<TwoBits>>(parse_broker("backtrack").factory)({100'000, random});
  BacktrackingSearch search;
  double sum = 0;
  double bits = 0;
  for (int t = 0; t < 100'000; ++t) {
    REQUIRE(broker->post().value() == search.price().value());
    const double chance = t / 2000 % 2 == 0 ? 0.6 : 0.3;
    const TwoBits seen = {random.uniform() < chance, random.uniform() < chance};
    broker->observe(seen);
    sum += (seen.first ? 1 : -1) + (seen.second ? 1 : -1);
    bits += 2;
    if (sum * sum <= (5 + std::log(std::log2(bits))) * bits) continue;
    search.move(sum < 0 ? 1 : -1);
    sum = bits = 0;
  }
  CHECK(BacktrackingSearch::finest_step == 4160);
}

TEST_CASE("backtrack's safe rounds never skip the end of an epoch") {
  for (const Count rounds : {0, 1, 2, 3, 10, 1000, 1'000'000'000}) {
    for (Count lead = 0; lead <= rounds && (rounds == 0 || !BacktrackRule::ends_epoch(lead, rounds));
         lead += 1 + lead / 50) {
      const Count safe = BacktrackRule::safe_rounds(lead, rounds);
      CHECK((safe == 0 || !BacktrackRule::ends_epoch(lead + safe, rounds + safe)));
    }
  }
}

TEST_CASE("backtrack's fast path has the stepwise mean") {
  for (const char* market : {"beta:2,1", "uniform:0.31,0.32", "four-atoms:1/4"}) {
    CAPTURE(market);
    const Estimate fast = estimate_of("backtrack", market, 1000, 2000);
    const Estimate slow = estimate_of("backtrack", market, 1000, 2000, true);
    // Four standard errors: a false alarm has a chance of 2e-4 in all.
    CHECK_THAT(fast.regret(), WithinAbs(slow.regret(), 4 * std::hypot(*fast.standard_error(), *slow.standard_error())));
  }
}

TEST_CASE("backtrack finds a needle of depth 4096") {
  const std::string needle = "needle:4096," + (BigInt(1) << 4096).str().substr(1);
  const auto curve = estimate_of("backtrack", needle, 1'000'000, 1).curve;
  CHECK(curve.back().regret > 2048);
  CHECK(curve.back().regret - curve.at(curve.size() - 11).regret < 50);
}

TEST_CASE("backtrack has at most a fifth of the regret of mbs") {
  for (const char* market : {"tilt:0.3", "beta:2,1"}) {
    CHECK(5 * estimate_of("backtrack", market, 1'000'000, 100).regret() <=
          estimate_of("mbs", market, 1'000'000, 100).regret());
  }
  const BatchRunner with_fewer_runs = [](std::vector<Experiment> experiments) {
    for (auto& experiment : experiments) experiment.runs = 30;
    return simulate_all(experiments);
  };
  CHECK(duel_on_the_family({1, with_fewer_runs}).geometric_mean_ratio() <= 0.2);
}

TEST_CASE("each market of the family has the Lipschitz constant of its depth") {
  for (const Count depth : family_depths) {
    for (const auto& member : family_at(depth)) {
      CAPTURE(member.kind, depth);
      CHECK(parse_market(member.spec).shape().log2_lipschitz == depth);
    }
  }
}

// The long climb reaches the finest step, and the random moves then stay about it.
TEST_CASE("backtrack's search follows its definition, down to the finest step") {
  RandomStream random({1, 0}, Channel::broker);
  for (const int climb : {0, 0, 0, 0, 1, 2, 3, 4, 5, 4200}) {
    BacktrackingSearch search;
    NaiveBacktracking naive;
    for (int t = 0; t < climb + 300; ++t) {
      const int direction = t < climb || random.uniform() < 0.5 ? 1 : -1;
      search.move(direction);
      naive.move(direction);
      if (rational_of(search.price()) != naive.price) FAIL("in move " << t << ", after a climb of " << climb);
    }
  }
  CHECK(BacktrackRule::confidence(0) == 2.5);
}

}  // namespace brokerage
