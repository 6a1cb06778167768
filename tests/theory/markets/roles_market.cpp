#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/sim/input/file_market.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/markets/roles_market.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

RolesMarket roles_from(const char* seller, const char* buyer) { return {parse_market(seller), parse_market(buyer)}; }

Count whole_below(Count end, RandomSource& random) {
  return static_cast<Count>(random.uniform() * static_cast<double>(end));
}

/// Two atoms and two pieces, with their ends on eighths.
Mixture mixture_on_eighths(RandomSource& random) {
  Mixture law;
  for (int part = 0; part < 2; ++part) {
    const Rational atom = fraction(whole_below(3, random), 8);
    const Count low = whole_below(8, random);
    law.atoms.push_back({fraction(whole_below(9, random), 8), atom});
    law.pieces.push_back(
        {fraction(low, 8), fraction(low + 1 + whole_below(8 - low, random), 8), fraction(1, 2) - atom});
  }
  return law;
}

/// Part by part, without the knots of a Distribution.
Rational mass_between(const Mixture& law, const Rational& low, const Rational& high) {
  Rational mass = 0;
  for (const auto& atom : law.atoms) mass += low <= atom.at && atom.at <= high ? atom.mass : 0;
  for (const auto& piece : law.pieces) {
    const Rational overlap = std::min(high, piece.high) - std::max(low, piece.low);
    if (overlap > 0) mass += piece.mass * overlap / (piece.high - piece.low);
  }
  return mass;
}

}  // namespace

TEST_CASE("with roles the best price is the lowest top of the highest peak") {
  const auto best_of = [](const char* seller, const char* buyer) {
    const RolesMarket market = roles_from(seller, buyer);
    CHECK(market.best_reward_error() == 0);
    return market.best_price().str() + " earns " + market.best_reward().str();
  };
  CHECK(best_of("uniform", "uniform") == "1/2 earns 1/4");
  CHECK(best_of("uniform:0.1,0.6", "uniform:0.3,1") == "11/20 earns 81/140");  // (p - 0.1)(1 - p)/0.35.
  CHECK(best_of("0.5*uniform:0.1,0.2+0.5*uniform:0.6,0.7", "0.48*uniform:0.3,0.4+0.52*uniform:0.8,0.9") ==
        "7/10 earns 13/25");
  CHECK(best_of("atoms:1/3=1", "atoms:1/3=1") == "1/3 earns 1");
  CHECK(best_of("atoms:0.2=1/2,0.6=1/2", "atoms:0.4=1/2,0.8=1/2") == "1/5 earns 1/2");
  CHECK(best_of("atoms:0.9=1", "atoms:0.1=1") == "0 earns 0");
}

TEST_CASE("with roles no price beats the best one, and no tick the best tick") {
  RandomStream random({24, 0}, Channel::shuffle);
  const Ticks ticks(0, 1, fraction(1, 48));
  for (int i = 0; i < 60; ++i) {
    const Mixture seller = mixture_on_eighths(random);
    const Mixture buyer = mixture_on_eighths(random);
    const RolesMarket market({"seller", seller}, {"buyer", buyer});
    const auto reward = [&](const Rational& p) { return mass_between(seller, 0, p) * mass_between(buyer, p, 1); };
    CHECK(reward(market.best_price()) == market.best_reward());
    Rational of_ticks = 0;
    for (Count tick = 0; tick <= 48; ++tick) {
      const Rational earned = reward(fraction(tick, 48));
      of_ticks = std::max(of_ticks, earned);
      CHECK((earned < market.best_reward() ||
             (earned == market.best_reward() && fraction(tick, 48) >= market.best_price())));
      CHECK_THAT(market.split(static_cast<double>(tick) / 48).reward(), WithinAbs(to_double(earned), 1e-14));
    }
    CHECK_THAT(to_double(reward(fraction(market.best_tick(ticks), 48))), WithinAbs(to_double(of_ticks), 1e-14));
  }
}

TEST_CASE("with roles the best reward of Beta laws is within its stated error") {
  // p^2 (1 - p) peaks at 2/3. With a quarter of the sellers at 0.9, the reward jumps to 0.753 there, and then falls.
  const RolesMarket smooth = roles_from("beta:2,1", "uniform");
  CHECK_THAT(to_double(smooth.best_price()), WithinAbs(2.0 / 3, 1e-6));
  CHECK_THAT(to_double(smooth.best_reward()), WithinAbs(4.0 / 27, smooth.best_reward_error()));
  CHECK(smooth.best_reward_error() < 1e-9);
  CHECK(roles_from("0.75*beta:2,1+0.25*atoms:0.9=1", "beta:20,1").best_price() == fraction(9, 10));

  // Half of the sellers and 51% of the buyers meet only in a narrow gap, far from the lower and broader peak.
  const RolesMarket hidden = roles_from("0.5*beta:1,200+0.5*beta:8000,2000", "0.49*beta:40,60+0.51*beta:8600,1400");
  CHECK_THAT(to_double(hidden.best_reward()), WithinAbs(0.51, 1e-9));

  // x (1 - x) for x = p^(1/100), which is 1/2 at p = 2^-100.
  const RolesMarket steep = roles_from("beta:0.01,1", "beta:0.01,1");
  CHECK_THAT(to_double(steep.best_reward()), WithinAbs(0.25, 1e-9));
  const RolesMarket beyond_doubles = roles_from("beta:1,0.01", "beta:1,0.01");
  CHECK(to_double(beyond_doubles.best_reward()) + beyond_doubles.best_reward_error() >= 0.25);
}

TEST_CASE("with roles the best price of two samples serves the most pairs") {
  RandomStream random({24, 1}, Channel::shuffle);
  for (int i = 0; i < 40; ++i) {
    std::vector<double> sellers(9);
    std::vector<double> buyers(7);
    for (auto* side : {&sellers, &buyers})
      std::generate(side->begin(), side->end(), [&] { return static_cast<double>(1 + whole_below(12, random)) / 10; });
    const RolesMarket market(empirical_market(sellers, {0.1, 1.3}, "asks"),
                             empirical_market(buyers, {0.1, 1.3}, "bids"));
    std::pair<Count, Count> best = {0, 0};
    for (Count tick = 0; tick <= 12; ++tick) {
      const double price = static_cast<double>(tick + 1) / 10;
      const Count pairs = std::count_if(sellers.begin(), sellers.end(), [&](double s) { return s <= price; }) *
                          std::count_if(buyers.begin(), buyers.end(), [&](double b) { return b >= price; });
      best = std::max(best, {pairs, -tick});
      CHECK_THAT(63 * market.split((price - 0.1) / (1.3 - 0.1)).reward(), WithinAbs(static_cast<double>(pairs), 1e-12));
    }
    CHECK(market.best_reward() == fraction(best.first, 63));
    CHECK(market.best_price() == fraction(-best.second, 12));
    CHECK(market.reward(fraction(market.best_tick(Ticks(0.1, 1.3, fraction(1, 10))), 12)) == market.best_reward());
  }
}

TEST_CASE("with roles a double stands for one valuation, not for two that round alike") {
  CHECK(roles_from("atoms:1/3=1", "atoms:1/3=1").split(1.0 / 3).reward() == 1);
  CHECK(roles_from("atoms:1/3=1", "atoms:0.33333333333333333333=1").split(1.0 / 3).reward() == 0);
}

}  // namespace brokerage
