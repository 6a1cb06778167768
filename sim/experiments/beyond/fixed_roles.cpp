// How fixed roles change the growth of the regret, and where `zoom` loses to a grid of prices.
#include <fmt/format.h>

#include <brokerage/lowerbounds/staircase.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/experiments/figure_data/detail/regret_table.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {
namespace {

std::shared_ptr<const Setting> staircase_instance(Staircase stairs, Count peak, Count epsilon_denominator) {
  return stairs.raised(peak, fraction(1, epsilon_denominator))
      .setting(fmt::format("the staircase with K = {}, instance ({}, 1/{})", stairs.steps, peak, epsilon_denominator));
}

}  // namespace

OutputFiles fixed_roles_data(const Lab& lab) {
  constexpr Count longest_stepwise = 1 << 18;
  // Each point is an experiment of its own, since `zoom`, the grid and the hard markets all depend on T.
  std::vector<RowToMeasure> rows;
  const auto add = [&](const std::string& series, const char* broker, const std::shared_ptr<const Setting>& setting,
                       Count horizon, Count runs, double lower_bound = 0) {
    rows.push_back({{series, broker, setting->name(), horizon, runs, lower_bound},
                    lab.experiment_in(broker, setting, horizon, runs)});
  };
  for (Count root = 32; root <= 4096; root *= 2) {
    const Count t = root * root;
    const Staircase stairs = Staircase::with_many_peaks(t);
    add("bracket", "bracket", parse_setting("uniform:0.1,0.6"), t, 40);
    add("zoom", "zoom", staircase_instance(stairs, stairs.steps / 2, 8 * stairs.steps), t, 16,
        many_peaks_regret_lower_bound(t));
    if (t > longest_stepwise) continue;
    add("fem", "fem", parse_setting("uniform:0.1,0.6"), t, 40);
    add("cross", "cross", staircase_instance({1}, 1, 4 * root), t, 40, two_peaks_regret_lower_bound(t));
    for (const auto& [name, spec] :
         {std::pair{"narrow", "roles(uniform:0.3701,0.3706; uniform:0.3703,0.371)"},
          {"plateaus", "roles(0.5*uniform:0.1,0.2+0.5*uniform:0.6,0.7; 0.48*uniform:0.3,0.4+0.52*uniform:0.8,0.9)"}}) {
      add(fmt::format("zoom, {}", name), "zoom", parse_setting(spec), t, 16);
      add(fmt::format("grid, {}", name), "grid-bandit", parse_setting(spec), t, 4);
    }
  }
  return {{"data/fixed_roles.csv",
           regret_table(lab, {"series", "broker", "market", "horizon", "runs", "lower_bound"}, rows)}};
}

}  // namespace brokerage
