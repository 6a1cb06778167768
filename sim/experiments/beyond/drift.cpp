// How the regret grows with the number of switches and with the variation, beside baselines tuned in hindsight.
#include <algorithm>

#include <fmt/format.h>

#include <brokerage/lowerbounds/drifting.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/experiments/figure_data/detail/regret_table.hpp>

namespace brokerage {
namespace {

constexpr Count drift_horizon = 30'000;
constexpr Count drift_runs = 8;

/// The prefix, followed by the power of two that does best in a trial run. That run has a seed of its own.
std::string tuned_in_hindsight(const Lab& lab, const char* prefix, Count most, const std::string& spec) {
  std::vector<Experiment> trials;
  for (Count power = 1; power <= most; power *= 2)
    trials.push_back(Lab{lab.seed + 1, lab.run}.experiment(fmt::format("{}{}", prefix, power), spec, drift_horizon, 1));
  const auto estimates = lab.run(trials);
  const auto best = std::min_element(estimates.begin(), estimates.end(),
                                     [](const Estimate& a, const Estimate& b) { return a.regret() < b.regret(); });
  return trials[best - estimates.begin()].broker.name;
}

void add_brokers(std::vector<RowToMeasure>& rows, const Lab& lab, const std::string& spec, Count amount,
                 double lower_bound) {
  for (const std::string& broker : {std::string("track"), tuned_in_hindsight(lab, "nudge:1/", 32'768, spec),
                                    std::string("recent"), tuned_in_hindsight(lab, "window:", 2048, spec)}) {
    rows.push_back({{amount, spec, broker.substr(0, broker.find(':')), broker, drift_horizon, drift_runs, lower_bound},
                    lab.experiment(broker, spec, drift_horizon, drift_runs)});
  }
}

std::string drift_table(const Lab& lab, const char* amount, const std::vector<RowToMeasure>& rows) {
  return regret_table(lab, {amount, "market", "kind", "broker", "horizon", "runs", "lower_bound"}, rows);
}

}  // namespace

OutputFiles drift_data(const Lab& lab) {
  std::vector<RowToMeasure> switches;
  for (const Count s : {1, 3, 9, 29, 99, 299}) {
    add_brokers(switches, lab,
                fmt::format("switch(uniform:0.1,0.6; uniform:0.4,0.9; every={})", drift_horizon / (s + 1)), s,
                switching_regret_lower_bound(s, drift_horizon));
  }
  // An interval of width 1/(4V) that moves by 1/4 has the variation V. Its median starts at the brokers' 1/2.
  std::vector<RowToMeasure> slides;
  for (const Count v : {1, 4, 16, 64, 256}) {
    add_brokers(slides, lab, fmt::format("slide(uniform:{0}/{2},{1}/{2}; by=1/4)", 4 * v - 1, 4 * v + 1, 8 * v), v,
                varying_regret_lower_bound(static_cast<double>(v), drift_horizon));
  }
  return {{"data/drift_switches.csv", drift_table(lab, "switches", switches)},
          {"data/drift_slides.csv", drift_table(lab, "variation", slides)}};
}

}  // namespace brokerage
