#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/claims/comparison.hpp>
#include <brokerage/theory/settings/roles.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>
#include <brokerage/theory/units.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

constexpr const char* wide_roles = "roles(uniform:0.1,0.6; uniform:0.3,1)";
constexpr const char* small_overlap_roles = "roles(uniform:0.5,1; uniform:0,0.6)";
constexpr const char* two_peaked_roles =
    "roles(0.5*uniform:0.1,0.2+0.5*uniform:0.6,0.7; 0.48*uniform:0.3,0.4+0.52*uniform:0.8,0.9)";

Experiment with_roles(const std::string& broker, const std::string& spec, Count horizon, Count runs = 1,
                      const std::optional<Rational>& tick = {}) {
  const auto setting = parse_setting(spec);
  return {.broker = parse_broker(broker),
          .market = setting->laws().front(),
          .horizon = horizon,
          .runs = runs,
          .units = std::make_shared<const Units>(0, 1, tick),
          .setting = setting};
}

/// The trades of one run, counted from the valuations.
template <class Feedback>
double trades_with_roles(const BrokerFactory<Feedback>& make, const Experiment& experiment, RandomSource& random) {
  const Ticks* ticks = experiment.units->ticks();
  const auto laws = experiment.setting->laws();
  const auto broker = make({experiment.horizon, random, ticks, TradeRule::fixed_roles});
  double made = 0;
  for (Count t = 0; t < experiment.horizon; ++t) {
    const Price posted = broker->post();
    const double price = ticks != nullptr ? ticks->value(ticks->at_or_below(posted)) : posted.value();
    const double seller = laws[0].quantile(random.uniform());
    const double buyer = laws[1].quantile(random.uniform());
    made += static_cast<double>(seller <= price && price <= buyer);
    if constexpr (std::is_same_v<Feedback, Valuations>) {
      broker->observe({seller, buyer});
    } else {
      broker->observe({seller <= price, buyer < price});
    }
  }
  return made;
}

}  // namespace

// Here and below, five standard errors: a false alarm in fewer than one of 10,000 seeds.
TEST_CASE("contract: with roles the summed losses agree with counted trades") {
  // The price 1/2, where both have an atom, is the best: it earns 3/4 * 3/4.
  const std::string spec = "roles(0.5*uniform+0.5*atoms:1/4=1/4,1/2=3/4; 0.5*uniform+0.5*atoms:1/2=3/4,3/4=1/4)";
  const auto tick = GENERATE(std::optional<Rational>(), std::optional(fraction(1, 8)));
  std::vector<std::string> names = {"cross", "zoom"};
  if (tick) names.emplace_back("ticks");
  for (const auto& broker : one_of_each_broker()) names.push_back(broker.name);
  RandomStream random({24, 5}, Channel::shuffle);
  for (const auto& name : names) {
    CAPTURE(name, tick.has_value());
    const Experiment experiment = with_roles(name, spec, 16, 300, tick);
    const auto play = [&](const auto& make) { return trades_with_roles(make, experiment, random); };
    std::vector<double> missed(300);
    for (double& run : missed) run = 9 - std::visit(play, experiment.broker.factory);
    const SampleMean counted = sample_mean(missed);
    const Estimate summed = simulate(experiment);
    CHECK_THAT(summed.regret(),
               WithinAbs(counted.mean, 5 * std::hypot(counted.standard_error, summed.standard_error().value())));
  }
}

TEST_CASE("with roles the regrets are those of an independent implementation") {
  struct Expected {
    const char* broker;
    const char* spec;
    Count horizon;
    SampleMean regret;
  };
  const char* narrow = "roles(uniform:0.3701,0.3706; uniform:0.3703,0.371)";
  for (const auto& [broker, spec, horizon, regret] : {Expected{"zoom", wide_roles, 10'000, {240.3, 1.6}},
                                                      {"zoom", narrow, 1'000'000, {4720, 16}},
                                                      {"zoom", two_peaked_roles, 10'000, {643.4, 3.4}},
                                                      {"zoom", small_overlap_roles, 1'000'000, {484.0, 1.4}},
                                                      {"cross", wide_roles, 10'000, {16.6, 0.5}},
                                                      {"cross", small_overlap_roles, 10'000, {1.04, 0.03}},
                                                      {"grid-bandit", small_overlap_roles, 10'000, {76.05, 0.03}},
                                                      {"fem", two_peaked_roles, 10'000, {2483.7, 2.5}}}) {
    CAPTURE(broker, spec);
    const Estimate estimate = simulate(with_roles(broker, spec, horizon, 60));
    CHECK_THAT(estimate.regret(),
               WithinAbs(regret.mean, 5 * std::hypot(regret.standard_error, estimate.standard_error().value())));
  }
  CHECK(simulate(with_roles("zoom", "roles(atoms:0.37=1; atoms:0.37=1)", 10'000, 1, fraction(1, 100))).regret() == 60);
}

TEST_CASE("zoom has the same regret in binomials and round by round") {
  Experiment experiment = with_roles("zoom", GENERATE(two_peaked_roles, small_overlap_roles), 2000, 200);
  const Estimate at_once = simulate(experiment);
  experiment.stepwise = true;
  const Estimate stepwise = simulate(experiment);
  CHECK_THAT(at_once.regret(), WithinAbs(stepwise.regret(), 5 * std::hypot(at_once.standard_error().value(),
                                                                           stepwise.standard_error().value())));
}

TEST_CASE("zoom finds a needle that no double can, and stops halving beside an atom") {
  CHECK(simulate(with_roles("zoom", "roles(needle:100,12345; needle:100,12345)", 1'000'000)).regret() < 25'000);
  CHECK(simulate(with_roles("zoom", "roles(atoms:1/3=1; atoms:1/3=1)", 10'000'000'000)).regret() == 1e10);
}

TEST_CASE("the grid brokers count no trade where the buyer is below the seller") {
  // Prices up to 0.2 trade in one round of five. In the other four, the first trader is above the second.
  for (const char* broker : {"grid-bandit", "grid-hedge"}) {
    CAPTURE(broker);
    CHECK(simulate(with_roles(broker, "roles(atoms:0=1/5,1=4/5; atoms:0.2=1)", 4000, 4)).regret() < 400);
  }
}

TEST_CASE("only cross and zoom have a bound with roles, and they refuse any other market") {
  const auto bound = [](const std::string& broker, const char* spec, const std::optional<Rational>& tick = {}) {
    return regret_upper_bound(with_roles(broker, spec, 1'000'000, 1, tick));
  };
  for (const auto& broker : one_of_each_broker()) CHECK_FALSE(bound(broker.name, wide_roles));
  CHECK_FALSE(bound("ticks", "roles(atoms:0.3=1; atoms:0.5=1)", fraction(1, 10)));
  CHECK(bound("cross", "roles(atoms:0.3=1; beta:1/2,1)") == 2551);
  CHECK_THAT(bound("zoom", wide_roles).value(), WithinRel(1'936'487.77, 1e-8));  // M = 2, so D = 3.
  CHECK(bound("zoom", "roles(atoms:0.3=1; uniform)", fraction(1, 8)) == bound("zoom", wide_roles));
  CHECK_FALSE(bound("zoom", "roles(atoms:0.3=1; uniform)"));
  for (const char* broker : {"cross", "zoom"}) {
    CHECK_REFUSED(validate({parse_broker(broker), parse_market("uniform"), 9}), "roles(SELLER; BUYER)");
    CHECK_REFUSED(validate(with_roles(broker, "slide(uniform; by=0)", 9)), "roles(SELLER; BUYER)");
  }
  for (const char* bad : {"roles(uniform)", "roles(uniform; uniform; uniform)", "roles(uniform; uniform; every=2)"})
    CHECK_REFUSED(parse_setting(bad), "roles(SELLER; BUYER)");
}

}  // namespace brokerage
