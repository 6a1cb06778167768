#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/sim/live.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/replay/replay.hpp>
#include <brokerage/theory/messages/error.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

using SeenRows = std::vector<std::vector<double>>;

/// Notes the features that it has when it posts.
class FeatureWitness final : public TwoBitBroker {
 public:
  FeatureWitness(const BrokerContext& context, SeenRows* seen) : count_(context.features), seen_(seen) {}

  void see(std::span<const double> features) override { features_.assign(features.begin(), features.end()); }
  void observe(TwoBits /*bits*/) override { features_.clear(); }

  Price post() override {
    CHECK(std::ssize(features_) == count_);
    seen_->push_back(features_);
    return 0.5;
  }

 private:
  Count count_;
  SeenRows* seen_;
  std::vector<double> features_;
};

}  // namespace

TEST_CASE("replay: numbers are rescaled, text is spread out, and a row waits for its like") {
  const ValueFile file =
      read_values("kind,size,v\nb,30,1\na,10,2\nb,NA,3\nc,90,4\na,10,5\nb,30,\nb,30,6\na,15,7\na,10,8\na,15,9\n", "f",
                  {.columns = {"v"}, .features = {"size", "kind"}});
  SeenRows seen;
  std::vector<double> played;
  const auto trace = [&](const ReplayedRound& round) { played.insert(played.end(), {round.first, round.second}); };
  const Replay result = replay(file.values, {make_broker_spec<FeatureWitness>("witness", &seen)},
                               {.trace = trace, .features = file.features});
  CHECK(played == std::vector<double>{2, 5, 1, 6, 7, 9});
  CHECK(seen == SeenRows{{0, 1, 0}, {1, 0, 1}, {0.25, 1, 0}, {0.25, 1, 0}});
  const Replay::Features features = result.features.value_or(Replay::Features());
  CHECK(features.names == std::vector<std::string>{"size", "kind=a", "kind=b"});
  CHECK((features.incomplete == 1 && features.unpaired == 2 && features.last_row == 6));
}

TEST_CASE("replay: a column of features must fit the values") {
  const FeatureColumn column = GENERATE(FeatureColumn{"short", {1}}, FeatureColumn{"huge", {1, HUGE_VAL}},
                                        FeatureColumn{"index", {0, 1}, {"a"}}, FeatureColumn{"empty", {NAN, NAN}});
  CHECK_THROWS_AS(replay({1, 2, 3, 4}, {parse_broker("fem")}, {.two_columns = true, .features = {column}}), InputError);
}

TEST_CASE("contract: with features too, a live broker and its copy post the prices of replay") {
  const BrokerSpec broker = parse_broker(GENERATE("filter", "regress", "fem"));
  const auto tick = GENERATE(std::optional<Rational>(), std::optional(fraction(1, 100)));
  RandomStream random({25, 0}, Channel::shuffle);
  FeatureColumn sizes = {"size", {20, 90}};
  while (sizes.cells.size() < 300) sizes.cells.push_back(20 + 70 * random.uniform());
  std::vector<double> values;
  for (std::size_t i = 0; i < 600; ++i)
    values.push_back(std::round(200 * sizes.cells[i / 2] + 999 * random.uniform()) / 100);

  LiveBroker live(broker, {.range = {0, 300}, .tick = tick, .features = {{"size", 20, 90}}});
  Count same = 0;
  const auto follow = [&](const ReplayedRound& round) {
    if (round.round == 100) live = LiveBroker(live);
    live.see(std::vector{sizes.cells[round.row]});
    if (round.round == 200) live = LiveBroker(live);
    same += static_cast<Count>(live.post() == round.price);
    if (broker.has_full_feedback()) return live.observe(Valuations{round.first, round.second});
    live.observe(two_bits(live.post(), round.first, round.second));
  };
  const Replay result = replay(values, {broker},
                               {.range = PriceRange{0, 300},
                                .trace = follow,
                                .shuffle_rounds = 3,
                                .tick = tick,
                                .two_columns = true,
                                .features = {sizes}});
  CHECK(same == 300);
  live.see(live.features_of(300));
  CHECK(live.post() == result.scores.at(0).next_price);
}

TEST_CASE("live: a round has its features once, and before its price") {
  SeenRows seen;
  LiveBroker live(make_broker_spec<FeatureWitness>("witness", &seen), {.horizon = 9, .features = {{"x", -2, 6}}});
  CHECK_THROWS_AS(live.post(), InputError);
  CHECK_THROWS_AS(live.observe(TwoBits{true, true}), InputError);
  for (const auto& bad : SeenRows{{}, {1, 2}, {7}, {NAN}}) CHECK_THROWS_AS(live.see(bad), InputError);
  CHECK(live.awaits_features());
  live.see(std::vector{0.0});
  live.see(std::vector{0.0});
  CHECK_THROWS_AS(live.see(std::vector{1.0}), InputError);
  live.observe(TwoBits{true, true});
  CHECK(seen == SeenRows{{0.25}});
  CHECK((live.awaits_features() && live.round() == 2 && live.features_of(2).empty()));
}

}  // namespace brokerage
