#include <set>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/sweep/cell_store.hpp>
#include <brokerage/theory/claims/comparison.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>
#include <brokerage/theory/units.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

Experiment in_setting(const BrokerSpec& broker, const std::string& spec, Count horizon, Count runs = 1) {
  Experiment experiment = experiment_in(broker, parse_setting(spec), horizon);
  experiment.runs = runs;
  return experiment;
}

double regret_of(const char* broker, const std::string& spec, Count horizon, const std::optional<Rational>& tick = {}) {
  Experiment experiment = in_setting(parse_broker(broker), spec, horizon);
  experiment.units = std::make_shared<const Units>(0, 1, tick);
  return simulate(experiment).regret();
}

/// The best rewards less the trades of one run, with a market for each round.
template <class Feedback>
double missed_in(const BrokerFactory<Feedback>& make, const std::vector<Market>& rounds, RandomSource& random) {
  const auto broker = make({std::ssize(rounds), random});
  double missed = 0;
  for (const Market& market : rounds) {
    const double price = broker->post().value();
    const double first = market.quantile(random.uniform());
    const double second = market.quantile(random.uniform());
    missed += market.best_reward() - static_cast<double>(trades(price, first, second));
    if constexpr (std::is_same_v<Feedback, Valuations>) {
      broker->observe({first, second});
    } else {
      broker->observe(two_bits(price, first, second));
    }
  }
  return missed;
}

}  // namespace

// Five standard errors: a false alarm in one of about 30,000 seeds.
TEST_CASE("contract: in every setting the summed losses agree with counted trades") {
  const std::string low = "0.5*uniform:0,1/4+0.5*atoms:1/8=1";
  const std::string high = "beta:5,2";
  const auto sliding = [](Count t) {  // By 1/32 a round, which doubles hold exactly.
    const auto at = [&](Count place) { return fraction(t + place, 32).str(); };
    return "0.5*uniform:" + at(0) + "," + at(8) + "+0.5*atoms:" + at(4) + "=1";
  };
  const std::vector<std::pair<std::string, std::function<std::string(Count)>>> settings = {
      {"switch(" + low + "; " + high + "; every=3)", [&](Count t) { return t / 3 % 2 == 0 ? low : high; }},
      {"phases(" + high + "; " + low + "; rounds=5,1)", [&](Count t) { return t < 5 ? high : low; }},
      {"slide(" + low + "; by=1/2)", sliding}};
  RandomStream random({23, 3}, Channel::shuffle);
  for (const auto& [spec, law_of_round] : settings) {
    std::vector<Market> rounds;
    for (Count t = 0; t < 17; ++t) rounds.push_back(parse_market(law_of_round(t)));
    for (const auto& broker : one_of_each_broker()) {
      CAPTURE(spec, broker.name);
      std::vector<double> missed(600);
      for (double& run : missed)
        run = std::visit([&](const auto& make) { return missed_in(make, rounds, random); }, broker.factory);
      const SampleMean counted = sample_mean(missed);
      const Estimate summed = simulate(in_setting(broker, spec, 17, 600));
      CHECK_THAT(summed.regret(),
                 WithinAbs(counted.mean, 5 * std::hypot(counted.standard_error, summed.standard_error().value())));
    }
  }
}

TEST_CASE("contract: a switch between equal markets gives the numbers of --stepwise") {
  for (const std::string market : {"beta:2,5", "four-atoms:1/8", "0.55*uniform+0.45*atoms:0.8=1"}) {
    for (const auto& broker : one_of_each_broker()) {
      CAPTURE(market, broker.name);
      const std::string spec = "switch(" + market + "; " + market + "; every=7)";  // NOLINT(performance-*)
      CHECK(simulate(in_setting(broker, spec, 200, 3)).regret() ==
            simulate({broker, parse_market(market), 200, 3, 1, true}).regret());
    }
  }
}

TEST_CASE("a price that stays is quoted anew when the law moves") {
  // The price 1/4 is best for the first market, and never trades in the second.
  CHECK(regret_of("fixed:1/4", "switch(uniform:0,1/2; uniform:1/2,1; every=1)", 9) == 4 * 0.5);
  CHECK(regret_of("fixed:1/4", "switch(uniform:0,1/2; uniform:1/2,1; atoms:1=1; every=2)", 11) == 4 * 0.5 + 3);
  CHECK(regret_of("fixed:1/4", "phases(uniform:0,1/2; uniform:1/2,1; rounds=3,1)", 10) == 7 * 0.5);
  CHECK(regret_of("fixed:1/4", "slide(uniform:0,1/2; by=1/2)", 5) == 0 + 0.125 + 0.5 + 0.5 + 0.5);
  CHECK(regret_of("fixed:1/4", "slide(uniform:0,1/2; by=1/2)", 1) == 0);
}

TEST_CASE("a slide decides ties exactly, also on ticks and in a needle") {
  CHECK(regret_of("fixed:0.3", "slide(atoms:0.1=1; by=0.4)", 5) == 4);  // 0.1 + 0.2 is 0.3.
  CHECK(regret_of("fixed:0.30000000000000000001", "slide(atoms:0.1=1; by=0.4)", 5) == 5);
  CHECK(regret_of("fixed:0.1", "slide(atoms:0.9=1; by=-0.8)", 9, fraction(1, 5)) == 4);  // Ticks hit 0.8, ..., 0.2.
  const Rational centre = power_of_two(-81) + fraction(1, 3);
  CHECK(regret_of(("fixed:" + centre.str()).c_str(), "slide(needle:80,1; by=2/3)", 3) == 1);
  // In the three rounds the best ticks earn 3/8, 1/2 and 3/8, and the tick 1/4 earns 3/8, 0 and 0.
  CHECK_THAT(regret_of("fixed:0.3", "slide(uniform:0,1/3; by=2/3)", 3, fraction(1, 4)), WithinAbs(0.875, 1e-12));
}

TEST_CASE("only the brokers for drift have a bound there, and only where the stretches can be counted") {
  const auto bound = [](const char* broker, const std::string& spec) {
    return regret_upper_bound(in_setting(parse_broker(broker), spec, 1024));
  };
  const std::string switching = "switch(uniform; uniform:0,1/4; every=100)";
  for (const char* broker : {"fem", "fepsi", "mbs", "bracket"}) CHECK_FALSE(bound(broker, switching));
  CHECK(bound("track", switching) == 12 * 11 * 9 * (7 + 18));
  CHECK_THAT(bound("recent", switching).value(), WithinRel(11 * 6116.0));
  CHECK(bound("recent", "uniform") == 1739);
  CHECK(parse_setting("phases(uniform; uniform; uniform; rounds=5,5,1)")->stretches(10) == 2);
  CHECK(parse_setting("slide(uniform:0,1/2; by=1/2)")->stretches(2001) == 21);  // 1000^(2/3) rounds each, or one fewer.
  CHECK_FALSE(bound("recent", "switch(uniform; four-atoms:0; every=9)"));
  CHECK_FALSE(bound("track", "switch(uniform; beta:1/2,1; every=9)"));
}

TEST_CASE("settings of one name and different laws have different keys") {
  const auto key = [](const char* kind, const char* second, const char* option, const char* value) {
    Experiment experiment = in_setting(parse_broker("fem"), "uniform", 9);
    experiment.setting = make_setting(kind, {"same", {experiment.market, parse_market(second)}, {{option, value}}});
    return cell_key(experiment);
  };
  const std::set<std::string> keys = {key("switch", "tilt:0", "every", "2"), key("switch", "tilt:0", "every", "3"),
                                      key("switch", "tilt:1", "every", "2"), key("phases", "tilt:0", "rounds", "2,2")};
  CHECK(keys.size() == 4);
}

TEST_CASE("a malformed setting is refused with the right form") {
  for (const char* bad : {"switch", "switch:uniform", "switch(uniform; tilt:0; every=2", "switch(uniform; every=2)",
                          "switch(uniform; tilt:0)", "switch(uniform, tilt:0, every=2)", "switch(uniform;; every=2)",
                          "switch(uniform; tilt:0; each=2)", "switch(uniform; tilt:0; every=2; every=3)",
                          "switch(uniform; tilt:0; every=0)", "switch(uniform; slide(tilt:0; by=0); every=2)"}) {
    CAPTURE(bad);
    CHECK_REFUSED(parse_setting(bad), "switch(A; B; ...; every=P)");
  }
  CHECK_REFUSED(parse_setting("swich(uniform)"), "did you mean 'switch'");
  CHECK_REFUSED(parse_setting("slide(uniform:0.1,0.6; by=0.41)"), "from -0.1 to 0.4");
  CHECK_REFUSED(parse_setting("slide(beta:2,2; by=-0.1)"), "out of [0, 1]");
  CHECK_REFUSED(parse_setting("phases(uniform; tilt:0; rounds=5)"), "2 markets and 1 number");
  CHECK_REFUSED(parse_market("slide(uniform; by=0)"), "no single law");
  CHECK_REFUSED(validate(in_setting(parse_broker("fem"), "switch(uniform; needle:60,9; every=1)", 5)),
                "cannot resolve");
}

}  // namespace brokerage
