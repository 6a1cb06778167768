#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/experiments/beyond/family.hpp>
#include <brokerage/sim/experiments/beyond/filter_duel.hpp>

namespace brokerage {
namespace {

constexpr Count filter_duel_horizon = 1000;
constexpr Count filter_duel_runs = 16;

/// Of the ratios on some of the markets.
struct RatioTally {
  Count markets = 0;
  Count wins = 0;
  double logs = 0;

  void add(double ratio) {
    ++markets;
    wins += static_cast<Count>(ratio < 1);
    logs += std::log(ratio);
  }

  [[nodiscard]] double geometric_mean() const { return std::exp(logs / static_cast<double>(markets)); }
};

}  // namespace

FilterDuel::FilterDuel(const Lab& lab) {
  const auto family = whole_family();
  std::vector<Experiment> experiments;
  for (const auto& member : family) {
    for (const char* broker : {"filter", "backtrack"})
      experiments.push_back(lab.experiment(broker, member.spec, filter_duel_horizon, filter_duel_runs));
  }
  const auto estimates = lab.run(experiments);
  Csv csv({"kind", "log2_m", "horizon", "runs", "filter", "filter_radius", "backtrack", "backtrack_radius", "ratio",
           "market"});
  RatioTally all;
  RatioTally suited;
  RatioTally others;
  for (std::size_t i = 0; i < family.size(); ++i) {
    const Market& market = experiments[2 * i].market;
    const CurvePoint& filter = estimates[2 * i].curve.back();
    const CurvePoint& backtrack = estimates[2 * i + 1].curve.back();
    const double ratio = (1 + filter.regret) / (1 + backtrack.regret);
    csv.add({family[i].kind, market.shape().log2_lipschitz, filter_duel_horizon, filter_duel_runs, filter.regret,
             band_radius(filter, filter_duel_runs), backtrack.regret, band_radius(backtrack, filter_duel_runs), ratio,
             market.name()});
    // Whether the noise is like one that `filter` has an estimate for: no spike, and no narrower than 2^-20.
    const bool suits_filter = family[i].kind != "spike" && market.shape().log2_lipschitz <= 20.0;
    all.add(ratio);
    (suits_filter ? suited : others).add(ratio);
  }
  file_ = {"data/filter.csv", csv.text()};
  headline_ = fmt::format(
      "- **`filter` without features.** Over the {} markets at T = {}, `filter` has {:.2f} times the regret of "
      "`backtrack`. On the {} that have no spike and an M of at most 2²⁰, it has {:.2f} times, and wins on {}. On the "
      "other {} it has {:.1f} times, and wins on {}. Both regrets are measured, not proved.\n",
      all.markets, filter_duel_horizon, all.geometric_mean(), suited.markets, suited.geometric_mean(), suited.wins,
      others.markets, others.geometric_mean(), others.wins);
}

}  // namespace brokerage
