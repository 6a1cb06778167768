#include <cmath>

#include <fmt/format.h>

#include <brokerage/lowerbounds/reduction.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/theory/exact/bracket.hpp>

namespace brokerage {

OutputFiles optimal_rate_data(const Lab& lab) {
  Csv tests({"level", "with_hint", "without_hint"});
  for (Count level = 0; level <= 6; ++level) {
    const double mu = std::exp2(-static_cast<double>(level));
    const auto cost = [&](Count hint) {
      return mu * mu / 2 * bracket_test_law({hint, hint}, (1 + mu) / 2, Count{64} << (2 * level)).mean_length.back();
    };
    tests.add({level, cost(level), cost(0)});
  }

  constexpr Count horizon = 1'000'000;
  constexpr Count runs = 100;
  std::vector<Experiment> experiments;
  for (Count depth = 1; depth <= 65; depth += 8) {
    const Rational third = fraction(1, 3);
    experiments.push_back(
        lab.experiment("bracket", fmt::format("uniform:1/3,{}", (third + power_of_two(-depth)).str()), horizon, runs));
  }
  const auto estimates = lab.run(experiments);
  Csv regrets(with_band_columns({"log2_m", "horizon", "runs", "upper_bound", "bayes_regret"}));
  for (std::size_t i = 0; i < experiments.size(); ++i) {
    const auto depth = static_cast<Count>(experiments[i].market.shape().log2_lipschitz.value());
    regrets.add(with_band(
        {depth, horizon, runs, regret_upper_bound(experiments[i]), two_bit_bayes_regret(depth, horizon).value},
        estimates[i].curve.back(), runs));
  }
  return {{"data/optimal_rate_tests.csv", tests.text()}, {"data/optimal_rate_regrets.csv", regrets.text()}};
}

}  // namespace brokerage
