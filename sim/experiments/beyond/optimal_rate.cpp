#include <cmath>

#include <brokerage/lowerbounds/reduction.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/experiments/figure_data/detail/regret_table.hpp>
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
  std::vector<RowToMeasure> rows;
  for (Count depth = 1; depth <= 65; depth += 8) {
    const Rational end = fraction(1, 3) + power_of_two(-depth);
    const Experiment experiment = lab.experiment("bracket", "uniform:1/3," + end.str(), horizon, runs);
    rows.push_back({{depth, horizon, runs, regret_upper_bound(experiment), two_bit_bayes_regret(depth, horizon).value},
                    experiment});
  }
  const std::string regrets = regret_table(lab, {"log2_m", "horizon", "runs", "upper_bound", "bayes_regret"}, rows);
  return {{"data/optimal_rate_tests.csv", tests.text()}, {"data/optimal_rate_regrets.csv", regrets}};
}

}  // namespace brokerage
