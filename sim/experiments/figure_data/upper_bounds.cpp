// The figures of Theorems 1, 3 and 6.
#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/sim/brokers/mbs.hpp>
#include <brokerage/sim/experiments/figure_data/figure_data.hpp>
#include <brokerage/theory/exact/fepsi.hpp>
#include <brokerage/theory/markets/market_spec.hpp>

namespace brokerage {

OutputFiles theorem_1_data(const Lab& lab) {
  const Experiment experiment = lab.experiment("fem", "tilt:0.3", 1'000'000, 400);
  const Estimate estimate = lab.run({experiment}).front();
  Csv csv(with_band_columns({"market", "runs", "horizon", "exact", "upper_bound", "exact_lower_bound"}));
  const auto exact = lab.computed("fem", experiment.market.name(), log_spaced_rounds(experiment.horizon));
  for (std::size_t i = 0; i < exact.size(); ++i) {
    const CurvePoint& point = estimate.curve.at(i);
    csv.add(with_band({experiment.market.name(), experiment.runs, point.round, exact[i],
                       fem_regret_upper_bound(point.round), tilt_bayes_regret(point.round).value},
                      point, experiment.runs));
  }
  return {{"data/theorem_1.csv", csv.text()}};
}

OutputFiles theorem_3_data(const Lab& lab) {
  constexpr Count horizon = 1'000'000;
  const Market market = parse_market("beta:2,1");
  RandomStream random({lab.seed, 0}, Channel::broker);
  Mbs broker({horizon, random});
  Csv csv({"market", "median", "epoch", "first_round", "last_round", "price", "regret", "epoch_bound"});
  for (Count epoch = 1, t = 1; t <= horizon; ++epoch) {
    const Price price = broker.post();
    const Quote quote = market.quote(price);
    const Count first = t;
    for (; t <= horizon && broker.post().same_as(price); ++t) {
      const double draw = random.uniform();
      broker.observe(two_bits(quote.cdf, draw, random.uniform()));
    }
    csv.add({market.name(), market.best_price(), epoch, first, t - 1, price.value(),
             static_cast<double>(t - first) * quote.loss, 2 * MbsRule(horizon).log_two_over_delta()});
  }
  return {{"data/theorem_3.csv", csv.text()}};
}

OutputFiles theorem_6_data(const Lab& /*lab*/) {
  constexpr Count horizon = 10'000;
  const Market market = parse_market("atoms:0=2/5,1=3/5");
  const auto printed = fepsi_exact_regrets(market, PsiFormula::printed, horizon);
  const auto corrected = fepsi_exact_regrets(market, PsiFormula::corrected, horizon);
  const auto exceeds = [&](Count t) { return printed[t - 1].value > fepsi_regret_upper_bound(t); };
  Csv csv({"market", "horizon", "printed", "corrected", "upper_bound", "first_breach"});
  for (Count t = 1; t <= horizon; ++t) {
    const bool crosses = t > 1 && exceeds(t) && !exceeds(t - 1);
    if (t == 1 || t % 25 == 0 || crosses) {
      csv.add({market.name(), t, printed[t - 1].value, corrected[t - 1].value, fepsi_regret_upper_bound(t),
               static_cast<int>(crosses)});
    }
  }
  return {{"data/theorem_6.csv", csv.text()}};
}

}  // namespace brokerage
