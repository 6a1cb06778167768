// The fast brokers for side information, on two noises that suit them and on one that does not.
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/theory/feature_bounds.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {

OutputFiles side_information_data(const Lab& lab) {
  struct Noise {
    const char* label;
    std::string spec;
    double lipschitz;
    double (*bound)(const FeatureProblem&);
    Count horizon;
    Count runs;
  };
  const std::vector<Noise> noises = {
      {"uniform noise of width 0.3", "uniform:0,0.3", 1 / 0.3, even_odds_ramp_regret_upper_bound, 10'000, 20},
      {"uniform noise of width 0.0001", "uniform:0,0.0001", 10'000, even_odds_ramp_regret_upper_bound, 10'000, 20},
      {"a spike at the median", "0.2*uniform:0.49995,0.50005+0.8*uniform:0.35,0.65", 0.2 * 10'000 + 0.8 / 0.3,
       even_odds_regret_upper_bound, 100'000, 8}};
  Csv csv(with_band_columns({"broker", "market", "horizon", "runs", "even_odds_bound"}));
  for (const auto& [label, spec, lipschitz, bound, horizon, runs] : noises) {
    const auto setting = parse_setting("linear(" + spec + "; base=0.2; slopes=0.15,0.15)");
    for (const char* broker : {"filter", "regress", "backtrack"}) {
      const Estimate estimate = lab.run({lab.experiment_in(broker, setting, horizon, runs)}).front();
      for (const auto& point : estimate.curve) {
        if (point.round >= 10)
          csv.add(with_band({broker, label, point.round, runs, bound({3, lipschitz, point.round})}, point, runs));
      }
    }
  }
  return {{"data/side_information.csv", csv.text()}};
}

}  // namespace brokerage
