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
  for (std::size_t i = 0; i < family.size(); ++i) {
    rows_.push_back(
        {family[i].kind, experiments[2 * i].market, estimates[2 * i].curve.back(), estimates[2 * i + 1].curve.back()});
  }
}

OutputFile FilterDuel::file() const {
  Csv csv({"kind", "log2_m", "horizon", "runs", "filter", "filter_radius", "backtrack", "backtrack_radius", "ratio",
           "market"});
  for (const Row& row : rows_) {
    csv.add({row.kind, row.market.shape().log2_lipschitz, filter_duel_horizon, filter_duel_runs, row.filter.regret,
             band_radius(row.filter, filter_duel_runs), row.backtrack.regret,
             band_radius(row.backtrack, filter_duel_runs), row.ratio(), row.market.name()});
  }
  return {"data/filter.csv", csv.text()};
}

std::string FilterDuel::headline() const {
  RatioTally all;
  RatioTally suited;
  RatioTally others;
  for (const Row& row : rows_) {
    all.add(row.ratio());
    (row.suits_filter() ? suited : others).add(row.ratio());
  }
  return fmt::format(
      "- **`filter` without features.** Over the {} markets at T = {}, `filter` has {:.2f} times the regret of "
      "`backtrack`. On the {} that have no spike and an M of at most 2²⁰, it has {:.2f} times, and wins on {}. On the "
      "other {} it has {:.1f} times, and wins on {}. Both regrets are measured, not proved.\n",
      all.markets, filter_duel_horizon, all.geometric_mean(), suited.markets, suited.geometric_mean(), suited.wins,
      others.markets, others.geometric_mean(), others.wins);
}

}  // namespace brokerage
