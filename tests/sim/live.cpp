#include <brokerage/sim/live.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/replay/replay.hpp>

#include "support/catch.hpp"
#include "support/fitting_terms.hpp"

namespace brokerage {
namespace {

/// Prices in cents with a heap on 175, or prices of 17 digits.
std::vector<double> made_up_bids(bool in_cents) {
  RandomStream random({22, 0}, Channel::shuffle);
  std::vector<double> bids;
  while (bids.size() < 3000) {
    const double bid = 20 + 270 * random.uniform();
    bids.push_back(!in_cents ? bid : random.uniform() < 0.4 ? 175 : std::round(100 * bid) / 100);
  }
  return bids;
}

void tell(LiveBroker& live, double first, double second) {
  if (live.broker().has_full_feedback()) {
    live.observe(Valuations{first, second});
  } else {
    live.observe(bits_under(live.settings().rule, live.post(), first, second));
  }
}

}  // namespace

TEST_CASE("contract: a live broker posts the prices that it posts in replay, and so does its copy") {
  const bool in_cents = GENERATE(true, false);
  const auto tick = GENERATE(std::optional<Rational>(), std::optional(fraction(1, 100)), std::optional(Rational(5)));
  auto brokers = registered_brokers();
  brokers.push_back(parse_broker("fixed-at:175"));
  for (const auto& broker : brokers) {
    if (broker.traits.needs_ticks && !tick) continue;
    const TradeRule rule = rule_for(broker);
    CAPTURE(broker.name, in_cents, tick.value_or(0));
    LiveBroker live(broker, {{0.01, 300}, tick, 1500, 7, rule});
    Count same = 0;
    const auto follow = [&](const ReplayedRound& round) {
      same += static_cast<Count>(live.post() == round.price && live.post() == round.price &&
                                 trades_under(rule, round.price, round.first, round.second) == round.trade);
      if (round.round == 700) live = LiveBroker(live);
      tell(live, round.first, round.second);
    };
    const ReplayOptions options = {
        .range = PriceRange{0.01, 300}, .seed = 7, .trace = follow, .tick = tick, .rule = rule};
    const Replay::Score score = replay(made_up_bids(in_cents), {broker}, options).scores.at(0);
    CHECK(same == 1500);
    CHECK((live.post() == score.next_price && live.is_probe() == score.probe));
  }
}

TEST_CASE("a live broker works in the user's units") {
  LiveBroker fem(parse_broker("fem"), {.range = {0, 300}});
  CHECK((fem.post() == 150 && !fem.is_probe()));
  fem.observe(Valuations{170.1, 170.2});
  CHECK((fem.post() == 170.15 && fem.post_exactly() == fraction(17015, 100) && fem.round() == 2));
  LiveBroker on_ticks(parse_broker("fixed:1/3"), {.range = {0.004, 1}, .tick = fraction(1, 10)});
  CHECK(on_ticks.post_exactly() == fraction(3, 10));
  CHECK(LiveBroker(parse_broker("fixed:0"), on_ticks.settings()).post() == 0.1);
  CHECK(LiveBroker(parse_broker("fixed:1/3")).post_exactly() == fraction(1, 3));
  CHECK(LiveBroker(parse_broker("bracket")).is_probe());
  LiveBroker in_a_market(parse_broker("fem"));
  in_a_market.observe(Valuations{1.0 / 7, 0.123456789});
  CHECK(in_a_market.post_exactly() == (fraction(1, 7) + fraction(123456789, 1000000000)) / 2);
}

TEST_CASE("a live broker refuses bad input, and is then as it was") {
  for (const char* name : {"mbs", "grid-bandit", "grid-hedge"})
    CHECK_REFUSED(LiveBroker(parse_broker(name)), "--horizon");
  CHECK_REFUSED(LiveBroker(parse_broker("fixed-at:175")), "range 0 to 1");
  CHECK_REFUSED(LiveBroker(parse_broker("fem"), {.range = {2, 1}}), "lower end first");
  CHECK_REFUSED(LiveBroker(parse_broker("bracket")).observe(Valuations{7, 8}), "two answers");
  LiveBroker fem(parse_broker("fem"), {.horizon = 1});
  CHECK_REFUSED(fem.observe(TwoBits{true, false}), "the two valuations");
  for (const double bad : {-0.1, 1.1, std::nan("")})
    CHECK_REFUSED(fem.observe(Valuations{0.2, bad}), "outside the range");
  fem.observe(Valuations{0.25, 0.25});
  CHECK_REFUSED(fem.observe(Valuations{1, 1}), "the horizon of 1 round is reached");
  CHECK((fem.round() == 2 && fem.post() == 0.25 && fem.feedback_of(1).second == 0.25));
}

TEST_CASE("replay on ticks is held against the best tick") {
  const ReplayOptions whole = {.range = PriceRange{0, 9}, .tick = 1};
  const Replay between = replay({1.2, 1.8, 1.3, 1.9, 2.5, 4.5}, {parse_broker("fixed-at:3.9")}, whole);
  CHECK((between.best_price == 3 && between.best_trades == 1 && between.scores.at(0).next_price == 3));
  CHECK(contains(between.notices.at(0), "6 of 6 values, such as 1.2, are not on a tick of 1"));
  const Replay hair = replay({0.1 + 0.2, 0.1 + 0.2}, {parse_broker("fixed-at:0.35")}, {.tick = fraction(1, 10)});
  CHECK((hair.scores.at(0).trades == 1 && hair.best_price == 0.3 && hair.notices.empty()));
}

}  // namespace brokerage
