#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/wide_tilts.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/theory/exact/fem_envelope.hpp>

namespace brokerage {

OutputFiles sharp_constant_data(const Lab& lab) {
  const std::vector<Count> horizons = {1, 2, 3, 5, 10, 30, 100, 1000, 10'000, 100'000, 1'000'000};
  const auto uniform = lab.computed("fem", "uniform", horizons);
  const auto kinked = lab.computed("fem", "0.5*uniform:0,0.99+0.5*uniform:0.99,1", horizons);
  Csv regrets({"horizon", "theorem_1", "envelope", "kinked", "uniform"});
  Csv slopes({"tails", "horizon", "upper_slope", "lower_slope", "limit", "paper_tilts"});

  for (std::size_t i = 0; i < horizons.size(); ++i) {
    const Count horizon = horizons[i];
    regrets.add({horizon, fem_regret_upper_bound(horizon), fem_envelope(horizon).value, kinked[i], uniform[i]});
  }
  for (const WideTilts family : {WideTilts{0.6}, WideTilts{0.8}, WideTilts()}) {
    for (const Count horizon : log_spaced_rounds(1'000'000)) {
      const auto t = static_cast<double>(horizon);
      slopes.add({family.tails, horizon, t * fem_envelope_term(t - 1), t * family.bayes_loss(t - 1),
                  family.limit_slope(), t * tilt_bayes_loss(2 * t - 2)});
    }
  }
  return {{"data/sharp_upper.csv", regrets.text()}, {"data/sharp_lower.csv", slopes.text()}};
}

}  // namespace brokerage
