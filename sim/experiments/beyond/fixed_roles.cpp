// How fixed roles change the growth of the regret, and where `zoom` loses to a grid of prices.
#include <fmt/format.h>

#include <brokerage/lowerbounds/staircase.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {
namespace {

/// Each point is an experiment of its own, since `zoom`, the grid and the hard markets all depend on T.
class RolesPoints {
 public:
  explicit RolesPoints(const Lab& lab) : lab_(&lab) {}

  void add(const std::string& series, const std::string& broker, std::shared_ptr<const Setting> setting, Count horizon,
           Count runs, double lower_bound = 0) {
    rows_.push_back({series, broker, setting->name(), horizon, runs, lower_bound});
    experiments_.push_back(lab_->experiment_in(broker, std::move(setting), horizon, runs));
  }

  [[nodiscard]] std::string measured() const {
    Csv csv(with_band_columns({"series", "broker", "market", "horizon", "runs", "lower_bound"}));
    const auto estimates = lab_->run(experiments_);
    for (std::size_t i = 0; i < rows_.size(); ++i)
      csv.add(with_band(rows_[i], estimates[i].curve.back(), experiments_[i].runs));
    return csv.text();
  }

 private:
  const Lab* lab_;
  std::vector<Experiment> experiments_;
  std::vector<std::vector<CsvField>> rows_;
};

std::shared_ptr<const Setting> staircase_instance(Staircase stairs, Count peak, Count epsilon_denominator) {
  return stairs.raised(peak, fraction(1, epsilon_denominator))
      .setting(fmt::format("the staircase with K = {}, instance ({}, 1/{})", stairs.steps, peak, epsilon_denominator));
}

}  // namespace

OutputFiles fixed_roles_data(const Lab& lab) {
  constexpr Count longest_stepwise = 1 << 18;
  RolesPoints points(lab);
  for (Count root = 32; root <= 4096; root *= 2) {
    const Count t = root * root;
    const Staircase stairs = Staircase::with_many_peaks(t);
    points.add("bracket", "bracket", parse_setting("uniform:0.1,0.6"), t, 40);
    points.add("zoom", "zoom", staircase_instance(stairs, stairs.steps / 2, 8 * stairs.steps), t, 16,
               many_peaks_regret_lower_bound(t));
    if (t > longest_stepwise) continue;
    points.add("fem", "fem", parse_setting("uniform:0.1,0.6"), t, 40);
    points.add("cross", "cross", staircase_instance({1}, 1, 4 * root), t, 40, two_peaks_regret_lower_bound(t));
    for (const auto& [name, spec] :
         {std::pair{"narrow", "roles(uniform:0.3701,0.3706; uniform:0.3703,0.371)"},
          {"plateaus", "roles(0.5*uniform:0.1,0.2+0.5*uniform:0.6,0.7; 0.48*uniform:0.3,0.4+0.52*uniform:0.8,0.9)"}}) {
      points.add(fmt::format("zoom, {}", name), "zoom", parse_setting(spec), t, 16);
      points.add(fmt::format("grid, {}", name), "grid-bandit", parse_setting(spec), t, 4);
    }
  }
  return {{"data/fixed_roles.csv", points.measured()}};
}

}  // namespace brokerage
