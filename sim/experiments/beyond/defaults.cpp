// Every broker beside the default of its feedback, on fifteen kinds of market, with the price set anew and held.
#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include <brokerage/sim/detail/default_brokers.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {
namespace {

constexpr Count contest_horizon = 2000;
constexpr Count contest_runs = 8;

struct ContestMarket {
  std::string kind;
  std::string spec;
  std::optional<Rational> tick = {};
};

/// On the 201 ticks of 0.001 around the centre, with a triangle of weights. The heaps, on each 50th, have this share.
std::string on_thousandths(int centre, const Rational& heaped) {
  std::vector<std::string> atoms;
  for (int step = -100; step <= 100; ++step) {
    const Count weight = 101 - std::abs(step);
    const Rational mass = (1 - heaped) * weight / (101 * 101) + heaped * (step % 50 == 0 ? weight : 0) / 205;
    atoms.push_back(fmt::format("{}/1000={}", centre + step, mass.str()));
  }
  return "atoms:" + join(atoms, ",");
}

/// An interval of width 0.1 that moves by 0.02 every 50 rounds, up or down by the bits of pi.
std::string random_walk() {
  std::string spec = "switch(";
  std::uint64_t steps = 0x243f6a8885;
  for (int phase = 0, low = 35; phase < 40; ++phase, low += steps % 2 == 1 ? 2 : -2, steps /= 2)
    spec += fmt::format("uniform:{}/100,{}/100; ", low, low + 10);
  return spec + "every=50)";
}

std::vector<ContestMarket> contest_markets() {
  const Rational tick = fraction(1, 1000);
  const Rational half = fraction(1, 2);
  return {{"broad", "beta:3,2"},
          {"a spike", "0.7*uniform:0.37,0.371+0.3*uniform"},
          {"skewed", "beta:1,6"},
          {"two humps", "0.6*beta:20,60+0.4*beta:60,20"},
          {"a range 100 times too wide", "uniform:0.002,0.012"},
          {"outliers", "0.95*uniform:0.1,0.15+0.05*uniform"},
          {"a few atoms", "atoms:0.12=0.3,0.3=0.15,0.45=0.35,0.83=0.2", fraction(1, 100)},
          {"ticks without heaps", on_thousandths(317, 0), tick},
          {"heaps", on_thousandths(300, half), tick},
          {"heaps that move",
           fmt::format("switch({}; {}; every=500)", on_thousandths(300, half), on_thousandths(400, half)), tick},
          {"rare switches", "switch(uniform:0.2,0.5; uniform:0.35,0.65; every=700)"},
          {"frequent switches", "switch(uniform:0.2,0.5; uniform:0.35,0.65; every=60)"},
          {"a slow slide", "slide(uniform:0.2,0.4; by=0.1)"},
          {"a fast slide", "slide(uniform:0.1,0.13; by=0.7)"},
          {"a random walk", random_walk()}};
}

/// By its name, the forms in which each broker plays. A baseline with a parameter tries each power of 2.
std::map<std::string, std::vector<std::string>> contestants(bool has_tick) {
  std::map<std::string, std::vector<std::string>> forms;
  for (const BrokerSpec& broker : registered_brokers()) {
    if (!broker.traits.needs_roles && (has_tick || !broker.traits.needs_ticks))
      forms[broker.name.substr(0, broker.name.find(':'))] = {broker.name};
  }
  forms["window"] = forms["nudge"] = {};
  for (Count power = 1; power <= 2048; power *= 2) {
    forms["window"].push_back(fmt::format("window:{}", power));
    forms["nudge"].push_back(fmt::format("nudge:1/{}", 4 * power));
  }
  return forms;
}

struct ContestScore {
  std::string form;
  bool has_full_feedback;
  CurvePoint end;
};

/// Each broker in its best form, chosen on these very runs, which favours the baselines.
std::map<std::string, ContestScore> contest_on(const Lab& lab, const ContestMarket& market, Count hold) {
  const auto setting = parse_setting(market.spec);
  std::vector<std::string> names;
  std::vector<Experiment> experiments;
  for (const auto& [name, forms] : contestants(market.tick.has_value())) {
    for (const std::string& form : forms) {
      names.push_back(name);
      experiments.push_back(lab.experiment_in(form, setting, contest_horizon, contest_runs, Units(0, 1, market.tick)));
      experiments.back().hold = hold;
    }
  }
  const auto estimates = lab.run(experiments);
  std::map<std::string, ContestScore> scores;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const ContestScore score = {experiments[i].broker.name, experiments[i].broker.has_full_feedback(),
                                estimates[i].curve.back()};
    ContestScore& best = scores.try_emplace(names[i], score).first->second;
    if (score.end.regret < best.end.regret) best = score;
  }
  return scores;
}

const char* feedback_name(bool is_full) { return is_full ? "full" : "2-bit"; }

/// A broker's regrets over the default's, with 1 added to both.
struct ContestRatios {
  std::vector<double> by_market;

  [[nodiscard]] double geometric_mean() const {
    double logs = 0;
    for (const double ratio : by_market) logs += std::log(ratio);
    return std::exp(logs / static_cast<double>(by_market.size()));
  }
};

/// The default's regret, and that of its best rival, as two cells of a table.
std::string beside_its_best_rival(const std::map<std::string, ContestScore>& scores, bool is_full) {
  const ContestScore* rival = nullptr;
  for (const auto& [name, score] : scores) {
    if (score.has_full_feedback != is_full || name == default_broker(is_full)) continue;
    if (rival == nullptr || score.end.regret < rival->end.regret) rival = &score;
  }
  return fmt::format(" {:.1f} | {:.1f} (`{}`) |", scores.at(default_broker(is_full)).end.regret, rival->end.regret,
                     rival->form);
}

}  // namespace

OutputFiles defaults_data(const Lab& lab) {
  Csv cells(with_band_columns({"hold", "feedback", "kind", "broker", "market", "horizon", "runs", "ratio"}));
  std::map<std::tuple<Count, bool, std::string>, ContestRatios> ratios;
  OutputFiles files;
  for (const Count hold : {1, 20}) {
    std::string table = "| Market | `auto` | Its best rival | `auto-bits` | Its best rival |\n|---|---|---|---|---|\n";
    for (const ContestMarket& market : contest_markets()) {
      const auto scores = contest_on(lab, market, hold);
      for (const auto& [name, score] : scores) {
        const bool is_full = score.has_full_feedback;
        const double ratio = (1 + score.end.regret) / (1 + scores.at(default_broker(is_full)).end.regret);
        ratios[{hold, is_full, name}].by_market.push_back(ratio);
        cells.add(with_band(
            {hold, feedback_name(is_full), name, score.form, market.kind, contest_horizon, contest_runs, ratio},
            score.end, contest_runs));
      }
      table +=
          "| " + market.kind + " |" + beside_its_best_rival(scores, true) + beside_its_best_rival(scores, false) + "\n";
    }
    files.push_back({fmt::format("auto_hold_{}.md", hold), table});
  }
  Csv means({"hold", "feedback", "kind", "markets", "ratio"});
  for (const auto& [key, of_broker] : ratios) {
    const auto& [hold, is_full, name] = key;
    means.add({hold, feedback_name(is_full), name, std::ssize(of_broker.by_market), of_broker.geometric_mean()});
  }
  files.insert(files.end(), {{"data/auto.csv", cells.text()}, {"data/auto_means.csv", means.text()}});
  return files;
}

}  // namespace brokerage
