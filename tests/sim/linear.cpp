// The setting with features.
#include <set>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/sweep/cell_store.hpp>
#include <brokerage/theory/claims/comparison.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>
#include <brokerage/theory/units.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

Experiment on_features(const char* broker, const std::shared_ptr<const Setting>& setting, Count horizon,
                       Count runs = 1) {
  return {.broker = parse_broker(broker),
          .market = setting->laws().front(),
          .horizon = horizon,
          .runs = runs,
          .setting = setting};
}

std::shared_ptr<const Setting> of_rows(const char* noise, const char* base, const char* slopes,
                                       std::vector<double> rows) {
  return make_setting("linear", {"rows",
                                 {parse_market(noise)},
                                 {{"base", base}, {"slopes", slopes}},
                                 std::make_shared<const std::vector<double>>(std::move(rows))});
}

/// Half the rounds less the trades, with valuations 0.4 + 0.3 z_1 - 0.2 z_2 plus noise that is skewed about 0.
template <class Feedback>
double missed_with_features(const BrokerFactory<Feedback>& make, Count horizon, RandomSource& random) {
  const auto broker = make({horizon, random, nullptr, TradeRule::either_way, 2});
  double missed = 0;
  for (Count t = 0; t < horizon; ++t) {
    const std::array<double, 2> z = {random.uniform(), random.uniform()};
    const auto draw = [&] {
      const double reach = random.uniform() < 0.5 ? -0.05 : 0.25;
      return 0.4 + 0.3 * z[0] - 0.2 * z[1] + reach * random.uniform();
    };
    broker->see(z);
    const double price = broker->post().value();
    const Valuations seen = {draw(), draw()};
    missed += 0.5 - static_cast<double>(trades(price, seen.first, seen.second));
    if constexpr (std::is_same_v<Feedback, Valuations>) {
      broker->observe(seen);
    } else {
      broker->observe(two_bits(price, seen.first, seen.second));
    }
  }
  return missed;
}

}  // namespace

// Five standard errors: a false alarm in one of about 400,000 seeds.
TEST_CASE("with features the summed losses agree with counted trades") {
  const auto setting = parse_setting("linear(0.5*uniform:0.6,0.65+0.5*uniform:0.65,0.9; base=0.4; slopes=0.3,-0.2)");
  RandomStream random({25, 4}, Channel::shuffle);
  for (const char* broker : {"filter", "regress", "fem", "bracket"}) {
    CAPTURE(broker);
    const Experiment experiment = on_features(broker, setting, 30, 1000);
    std::vector<double> missed(1000);
    for (double& run : missed) {
      run = std::visit([&](const auto& make) { return missed_with_features(make, 30, random); },
                       experiment.broker.factory);
    }
    const SampleMean counted = sample_mean(missed);
    const Estimate summed = simulate(experiment);
    CHECK_THAT(summed.regret(),
               WithinAbs(counted.mean, 5 * std::hypot(counted.standard_error, summed.standard_error().value())));
  }
}

TEST_CASE("given rows are played in order, and their ties are exact") {
  // The medians are 1/4, 3/8 and 1/2, at which the price 1/4 loses 0, 1/8 and 1/2.
  const auto rising = of_rows("uniform:1/2,1", "1/4", "1/4,-1/8", {0, 0, 1, 1, 1, 0});
  const std::array<double, 3> regrets = {0, 0.125, 0.625};
  for (Count horizon = 1; horizon <= 3; ++horizon)
    CHECK(simulate(on_features("fixed:1/4", rising, horizon)).regret() == regrets.at(horizon - 1));
  CHECK_REFUSED(validate(on_features("fem", rising, 4)), "only 3 rows");
  const auto atom = of_rows("atoms:0.9=1", "0.1", "1", {0.2, 0.3, 0.2});
  CHECK(simulate(on_features("fixed:0.3", atom, 3)).regret() == 1);
  CHECK(simulate(on_features("fixed:0.30000000000000000001", atom, 3)).regret() == 3);
}

TEST_CASE("the rows and the slopes enter the key of a cell") {
  const auto key = [](const char* slopes, const std::vector<double>& rows) {
    return cell_key(on_features("fem", of_rows("uniform:0,1/4", "1/4", slopes, rows), 1));
  };
  const std::set<std::string> keys = {key("0.1,0.2", {0, 0, 1, 1, 1, 0}), key("0.2,0.1", {0, 0, 1, 1, 1, 0}),
                                      key("0.1,0.2", {0, 0, 1, 1, 0, 1})};
  CHECK(keys.size() == 3);
}

TEST_CASE("linear is refused where valuations could leave [0, 1], and only there") {
  CHECK(parse_setting("linear(uniform:0,0.2; base=0.4; slopes=0.5,-0.3)")->features() == 2);
  CHECK_REFUSED(parse_setting("linear(uniform:0,0.2; base=0.4; slopes=0.51,-0.3)"), "from 0 to 1.01");
  CHECK_REFUSED(parse_setting("linear(uniform:0,0.2; base=0.4; slopes=0.5,-0.31)"), "from -0.01 to 1");
  CHECK_REFUSED(parse_setting("linear(beta:2,2; base=0.5; slopes=0.1)"), "leaves [0, 1]");
  CHECK(of_rows("uniform:0,0.2", "0.1", "0.8,0.8", {1, 0, 0, 1})->features() == 2);
  CHECK_REFUSED(of_rows("uniform:0,0.2", "0.1", "0.8,0.8", {1, 0, 1, 1, 0, 1}), "to 1.8");
}

TEST_CASE("linear names what is wrong with its slopes or its rows") {
  CHECK_REFUSED(parse_setting("linear(uniform; base=0.5)"), "linear(NOISE; base=B; slopes=S1,S2,...)");
  CHECK_REFUSED(parse_setting("linear(uniform; base=0.5; slopes=0,,0)"), "a slope");
  CHECK_REFUSED(parse_setting("linear(uniform; base=0.5; slopes=2)"), "from -1 to 1");
  std::string slopes = "0";
  for (int i = 1; i < 200; ++i) slopes += ",0";
  CHECK(parse_setting("linear(uniform; base=0.5; slopes=" + slopes + ")")->features() == 200);
  CHECK_REFUSED(parse_setting("linear(uniform; base=0.5; slopes=0," + slopes + ")"), "from 0 to 200");
  CHECK_REFUSED(of_rows("uniform", "0.5", "0,0", {0, 0, 0}), "one number for each slope");
  CHECK_REFUSED(of_rows("uniform", "0.5", "0,0", {}), "one or more rows");
  CHECK_REFUSED(of_rows("uniform", "0.5", "0,0", {0, 0, 1.5, 0}), "feature 1 of round 2 is 1.5");
  CHECK_REFUSED(of_rows("uniform", "0.5", "0,0", {0, std::nan("")}), "feature 2 of round 1 is nan");
}

}  // namespace brokerage
