// The figures of Theorems 2, 4, 5 and 7.
#include <cmath>

#include <fmt/format.h>

#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/four_atoms.hpp>
#include <brokerage/lowerbounds/randomized_search.hpp>
#include <brokerage/lowerbounds/search_game.hpp>
#include <brokerage/sim/experiments/figure_data/detail/regret_table.hpp>
#include <brokerage/sim/experiments/figure_data/figure_data.hpp>
#include <brokerage/sim/needle.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/bounds.hpp>

namespace brokerage {

OutputFiles theorem_2_data(const Lab& lab) {
  constexpr double truth = 0.3;
  const Market market = parse_market(fmt::format("tilt:{}", truth));
  Draws draws({lab.seed, 0});
  Csv posterior({"true_epsilon", "rounds", "coins", "epsilon", "density"});
  Count seen = 0;
  Count heads = 0;
  Count coins = 0;
  for (const Count rounds : {10, 100, 1000}) {
    for (; seen < 2 * rounds; ++seen) {
      const double valuation = market.quantile(draws[seen]);
      heads += static_cast<Count>(8 * valuation <= 1);
      coins += static_cast<Count>(8 * valuation <= 1 || 8 * valuation >= 7);
    }
    for (int step = 0; step <= 400; ++step) {
      posterior.add({truth, rounds, coins, step / 400.0, coin_posterior(heads, coins).density(step / 400.0)});
    }
  }
  constexpr Count horizon = 1'000'000;
  Csv chain({"horizon", "link", "bound"});
  for (const auto& [name, value] : tilt_chain(horizon)) chain.add({horizon, name, value});
  return {{"data/theorem_2_posterior.csv", posterior.text()}, {"data/theorem_2_chain.csv", chain.text()}};
}

OutputFiles theorem_4_data(const Lab& /*lab*/) {
  Csv csv({"n", "claimed", "deterministic", "randomized", "uniform_prior"});
  for (Count n = 1; n <= 6; ++n) {
    const Count cells = Count{1} << n;
    csv.add({n, n - 1, deterministic_misses(cells), to_double(solve_search_game(cells).misses),
             to_double(uniform_prior_misses(n, n))});
  }
  return {{"data/theorem_4.csv", csv.text()}};
}

OutputFiles theorem_5_data(const Lab& lab) {
  constexpr Count horizon = 10'000;
  constexpr Count runs = 500;
  std::vector<RowToMeasure> rows;
  for (int half_steps = 20; half_steps >= 4; --half_steps) {
    const double epsilon = std::exp2(-half_steps / 2.0);
    rows.push_back({{horizon, runs, hard_epsilon(horizon), epsilon, four_atoms_bayes_regret(epsilon, horizon)},
                    lab.experiment("fepsi", fmt::format("four-atoms:{}", epsilon), horizon, runs)});
  }
  return {
      {"data/theorem_5.csv", regret_table(lab, {"horizon", "runs", "hard_epsilon", "epsilon", "bayes_regret"}, rows)}};
}

OutputFiles theorem_7_data(const Lab& lab) {
  Csv csv({"depth", "horizon", "regret", "lower_bound"});
  for (const std::optional<Count> depth :
       {std::optional<Count>(), std::optional<Count>(64), std::optional<Count>(16)}) {
    for (Count horizon = 128; horizon <= 4096; horizon += 128) {
      csv.add({depth ? std::to_string(*depth) : "T", horizon,
               needle_against(parse_broker("mbs"), {horizon, depth, lab.seed}).regret,
               continuous_two_bit_regret_lower_bound(horizon)});
    }
  }
  return {{"data/theorem_7.csv", csv.text()}};
}

}  // namespace brokerage
