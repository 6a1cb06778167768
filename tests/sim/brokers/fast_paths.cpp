// Each fast path against its slow twin. Those that draw stretches at once meet exact regrets in tests/sim/exact.cpp.
#include <brokerage/sim/brokers/fem/midpoint_loss.hpp>
#include <brokerage/sim/brokers/mbs/halving_search.hpp>
#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/rules/mbs_rule.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

void check_same_run(const char* broker, const char* market, Count horizon) {
  for (const std::uint64_t seed : {1, 2, 3}) {
    CAPTURE(broker, market, horizon, seed);
    Experiment experiment = {parse_broker(broker), parse_market(market), horizon, 1, seed};
    const auto fast = simulate(experiment).curve;
    experiment.stepwise = true;
    const auto slow = simulate(experiment).curve;
    REQUIRE(fast.size() == slow.size());
    for (std::size_t i = 0; i < fast.size(); ++i)
      CHECK_THAT(fast[i].regret, WithinAbs(slow[i].regret, 1e-10 * (1 + slow[i].regret)));
  }
}

}  // namespace

TEST_CASE("fast fem plays the same run as stepwise") {
  for (const Count horizon : {1, 2, 3, 200'000}) check_same_run("fem", "uniform", horizon);
  for (const char* market : {"tilt:0", "beta:2,5", "beta:0.02,1", "needle:50,77", "0.5*uniform:0,0.1+0.5*uniform:0.6,1",
                             "0.6*beta:2,5+0.4*uniform:0.9,1", "four-atoms:0", "atoms:0.1=0.5,0.15=0.0001,0.2=0.4999",
                             "0.55*uniform:0,1/2+0.45*atoms:0.8=1"}) {
    check_same_run("fem", market, 10'000);
  }
}

TEST_CASE("fast fepsi plays the same run as stepwise on a market with a continuous part") {
  for (const char* broker : {"fepsi", "fepsi-printed"}) {
    for (const char* market : {"uniform", "beta:2,1", "0.55*uniform:0,1/2+0.45*atoms:0.8=1",
                               "0.98*uniform+0.02*atoms:0.6=1", "0.9*uniform+0.1*atoms:0.3=0.5,0.7=0.5",
                               "0.999*uniform+0.001*atoms:0.5=1", "0.5*uniform+0.5*atoms:0=0.5,1=0.5"}) {
      check_same_run(broker, market, 5000);
    }
  }
}

// Five standard errors: a false alarm has a chance of about 1e-6 a comparison.
TEST_CASE("on many atoms, fast fepsi has the stepwise mean") {
  const auto atoms = [](const auto& weight) {
    Mixture mixture;
    Rational total = 0;
    for (Count i = 0; i < 36; ++i) total += weight(i);
    for (Count i = 0; i < 36; ++i) mixture.atoms.push_back({fraction(i, 35), weight(i) / total});
    return Market("atoms", mixture);
  };
  for (const Market& market : {atoms([](Count) { return 1; }), atoms([](Count i) { return i % 11 == 0 ? 7 : 1; })}) {
    for (const char* broker : {"fepsi", "fepsi-printed"}) {
      Experiment experiment = {parse_broker(broker), market, 1500, 1000, 1};
      const auto fast = simulate(experiment).curve;
      experiment.stepwise = true;
      const auto slow = simulate(experiment).curve;
      CHECK(fast.back().regret != slow.back().regret);
      for (std::size_t i = 0; i < fast.size(); i += 4) {
        const double error = std::hypot(*fast[i].standard_error, *slow[i].standard_error);
        CHECK_THAT(fast[i].regret, WithinAbs(slow[i].regret, 5 * error));
      }
    }
  }
}

TEST_CASE("the other fast paths equal stepwise where nothing is left to chance") {
  check_same_run("fixed:0.2", "tilt:0.3", 1000);
  check_same_run("fepsi", "atoms:0.3=1", 1000);
  for (const char* market : {"needle:300,12345", "atoms:1/3=1", "atoms:0=1", "atoms:1=1", "atoms:5/8=1"}) {
    check_same_run("mbs", market, 20'000);
  }
  for (const char* market :
       {"needle:4096,12345", "needle:4096,1", "atoms:1/3=1", "atoms:0=1", "atoms:1=1", "atoms:5/8=1"}) {
    check_same_run("backtrack", market, 12'000);  // At 3 rounds a halving, it has not yet entered a needle.
    check_same_run("bracket", market, 12'000);
  }
}

TEST_CASE("the series for a Beta law is as exact as the law's own functions") {
  for (const char* spec : {"beta:2,5", "beta:1/2,1/2", "0.5*beta:2,1+0.5*uniform"}) {
    const Market market = parse_market(spec);
    const MidpointLoss loss(market);
    CHECK(loss.uses_series());
    for (int step = 0; step < 38; ++step) {
      const double u = 0.43 + 0.0037 * step;
      const Price price = Price::midpoint(market.quantile(u), market.quantile(u + 0.004));
      CHECK_THAT(loss(u, u + 0.004), WithinAbs(market.quote(price).loss, 1e-14));
    }
  }
  CHECK_FALSE(MidpointLoss(parse_market("beta:0.02,1")).uses_series());
}

TEST_CASE("no epoch of mbs ends within its safe rounds, and they are nearly all that are safe") {
  for (const Count horizon : {1, 2, 10, 1000, 1'000'000'000}) {
    const MbsRule rule(horizon);
    for (Count rounds = 0; rounds < 300; ++rounds) {
      for (Count lead = 0; lead <= std::min(rounds, rule.border(rounds)); ++lead) {
        const Count safe = rule.safe_rounds(-lead, rounds);
        if (rule.ends_epoch(lead + safe, rounds + safe) || !rule.ends_epoch(lead + safe + 2, rounds + safe + 2)) {
          FAIL(horizon << " " << rounds << " " << lead);
        }
      }
    }
  }
  CHECK(MbsRule(1000).safe_rounds(0, 0) == 20);  // floor(3 ln 1000)
}

TEST_CASE("beside an atom the halving search keeps its quotes, even after a wrong turn") {
  for (const char* spec :
       {"0.5*uniform+0.5*atoms:0.6=1", "atoms:0=0.7,1=0.3", "atoms:1/7=1", "0.1*beta:2,2+0.9*atoms:1/4=1"}) {
    const Market market = parse_market(spec);
    HalvingSearch search(market);
    Rational price = fraction(1, 2);
    for (Count move = 1; move < 600; ++move) {
      CAPTURE(spec, move);
      const Quote exact = market.quote(Price(ExactPrice{price}));
      REQUIRE_THAT(search.quote().cdf, WithinAbs(exact.cdf, 1e-15));
      REQUIRE_THAT(search.quote().loss, WithinAbs(exact.loss, 1e-15));
      const int direction = (exact.cdf < 0.5) == (move != 400) ? 1 : -1;
      search.move(direction);
      price += direction * power_of_two(-move - 1);
    }
  }
}

}  // namespace brokerage
