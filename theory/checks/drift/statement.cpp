// The bounds on the real brokers, and the count N of stretches in which they are stated.
#include <brokerage/theory/checks/detail/settings_as_played.hpp>
#include <brokerage/theory/checks/drift/parts.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>

namespace brokerage::drift {
namespace {

std::optional<Interval> derived_for_track(const Setting& setting, Count horizon) {
  Rational m = 0;
  for (const Market& law : setting.laws()) {
    if (lipschitz_of(law) == 0) return std::nullopt;
    m = std::max(m, lipschitz_of(law));
  }
  const Count depth = target_depth(m, horizon);
  if (depth > BracketWalk::deepest) return std::nullopt;
  return setting.stretches(horizon).value() * track_last_line(horizon, depth);
}

std::optional<Interval> derived_for_recent(const Setting& setting, Count horizon) {
  for (const Market& law : setting.laws()) {
    if (law.shape().regularity == Regularity::general) return std::nullopt;
  }
  if (setting.iid() != nullptr) return recent_still_last_line(horizon);
  return setting.stretches(horizon).value() * recent_last_line(horizon);
}

/// N, given each round's F at some prices. Part of a stretch is a stretch, so it is best to extend each while one can.
Count least_stretches(Count horizon, const std::function<std::vector<double>(Count round)>& cdf) {
  Count stretches = 0;
  Count length = 0;
  std::vector<double> least;
  std::vector<double> most;
  for (Count t = 0; t < horizon; ++t) {
    const std::vector<double> now = cdf(t);
    double spread = t == 0 ? 1 : 0;
    for (std::size_t i = 0; i < least.size(); ++i)
      spread = std::max(spread, (most[i] = std::max(most[i], now[i])) - (least[i] = std::min(least[i], now[i])));
    if (2 * spread > 1 / std::sqrt(real(++length))) {
      ++stretches;
      length = 1;
      least = most = now;
    }
  }
  return stretches;
}

/// Both valuations of round t are uniform from lowest(t) to 0.4 above that.
as_played::Definition moving(const char* spec, double (*lowest)(Count t)) {
  return {spec, [=](Count t, auto /*features*/) { return as_played::Round{lowest(t), lowest(t), 0.4}; }};
}

std::vector<as_played::Definition> definitions() {
  constexpr Count last = as_played::horizon - 1;
  return {moving("uniform:0.2,0.6", [](Count /*t*/) { return 0.2; }),
          moving("switch(uniform:0.1,0.5; uniform:0.2,0.6; uniform:0.3,0.7; every=7)",
                 [](Count t) { return 0.1 * real(1 + t / 7 % 3); }),
          moving("phases(uniform:0.1,0.5; uniform:0.2,0.6; uniform:0.3,0.7; rounds=1,2999,5)",
                 [](Count t) { return 0.1 + (t >= 1 ? 0.1 : 0) + (t >= 3000 ? 0.1 : 0); }),
          moving("slide(uniform:0.1,0.5; by=0.45)", [](Count t) { return 0.1 + 0.45 * real(t) / last; }),
          moving("slide(uniform:0.5,0.9; by=-0.3)", [](Count t) { return 0.5 - 0.3 * real(t) / last; })};
}

}  // namespace

void check_statement(Claim& claim, const Product& product) {
  const auto meets = [&](const char* broker, decltype(&derived_for_track) derived) {
    return [&product, broker, derived](const SettingPointer& setting) {
      constexpr Count horizon = 100'000;
      const double bound = as_double(derived(*setting, horizon).value());
      const SampleMean regret = product.broker(broker).simulate_in(setting, Units(), horizon, 4, Pace::stepwise);
      return trivial_if(2 * bound >= horizon, at_most(regret, bound));
    };
  };
  const auto drifting = settings({"switch(uniform:0.3,0.301; uniform:0.7,0.701; every=50000)",
                                  "slide(uniform:0.1,0.6; by=0.002)", "uniform:0.1,0.6"});
  const char* const note = "The mean of 4 runs of the real broker, over 100,000 rounds.";
  claim.statement("track-bound", R"(R_T\le12Nh(D+18))").note(note).for_all(drifting, meets("track", derived_for_track));
  claim.statement("recent-bound", R"(R_T\le N(1.1L^2+600L+6),\quad\text{and }R_T\le158L+159\text{ without change})")
      .note(note)
      .for_all(drifting, meets("recent", derived_for_recent));
  claim.control("fem-would-do", R"(\text{the regret of FEM}\le N(1.1L^2+600L+6))")
      .for_all(drifting, meets("fem", derived_for_recent));
  as_played::check(claim, product, definitions());

  claim.step("as-printed-by-the-product", R"(\text{simulate gives these bounds where they hold, and none elsewhere})")
      .note("Each is built again from the constants of the steps. The narrowest market passes the cap at T = 16384.")
      .for_all(
          settings({"uniform", "uniform:0,1e-1250", "beta:1/2,2", "four-atoms:0", "slide(uniform:0.1,0.6; by=0.3)",
                    "switch(uniform; needle:30,5; every=70)", "switch(uniform; beta:1/2,2; every=70)",
                    "phases(uniform; four-atoms:0; rounds=5,5)"}),
          listed("T", {1, 1000, 8192, 16'384, 100'000'000}), [&](const SettingPointer& setting, Count t) {
            return same_bound(product.broker("track").bound_in(setting, Units(), t), derived_for_track(*setting, t)) &
                   same_bound(product.broker("recent").bound_in(setting, Units(), t), derived_for_recent(*setting, t));
          });
}

void check_stretches(Claim& claim, RandomSource& random) {
  const auto is_within = [](Count factor) {
    return [=](Count period, const Rational& pace) {
      constexpr Count horizon = 600;
      const double step = to_double(pace) / real(period);
      const Count n = least_stretches(
          horizon, [&](Count t) { return std::vector{step * real(std::abs(t % (2 * period) - period))}; });
      return at_most(power(n - 1, 3), factor * horizon * power((horizon - 1) * pace / period, 2));
    };
  };
  const auto periods = listed("P", {1, 2, 7, 50, 600});
  const auto heights = fractions("height", fraction(1, 25), 1, 24);
  claim.step("1-variation", R"((N-1)^3\le8TV^2)")
      .note("The cdf rises by the height in P rounds, falls back in as many, and so on for 600 rounds.")
      .for_all(periods, heights, is_within(8));
  claim.control("1-fewer-stretches", R"((N-1)^3\le7TV^2)").for_all(periods, heights, is_within(7));

  claim.step("1-counted-stretches", R"(N\le\text{the count that simulate uses}\le\lceil1.05N\rceil)")
      .note("N comes from the cdfs that the real setting quotes at 21 prices. A switch must be counted exactly.")
      .for_all(settings({"uniform", "switch(uniform:0,0.4; uniform:0.6,1; every=100)",
                         "phases(uniform:0,0.4; uniform:0.6,1; uniform:0,0.4; rounds=1,99,5)",
                         "slide(uniform:0.1,0.6; by=0.3)", "slide(uniform:0.7,0.9; by=-0.1)"}),
               listed("T", {1, 100, 101, 10'000}), [&](const SettingPointer& setting, Count horizon) {
                 const auto rounds = setting->start({horizon, nullptr, random});
                 const Count least = least_stretches(horizon, [&](Count t) {
                   rounds->begin(t);
                   std::vector<double> cdf(21);
                   for (Count i = 0; i <= 20; ++i) cdf[i] = rounds->quote(real(i) / 20).first;
                   return cdf;
                 });
                 const Rational counted = setting->stretches(horizon).value();
                 const Count spare = setting->name().starts_with("slide") ? (least + 19) / 20 : 0;
                 return at_most(Rational(least), counted) & at_most(counted, Rational(least + spare));
               });
}

}  // namespace brokerage::drift
