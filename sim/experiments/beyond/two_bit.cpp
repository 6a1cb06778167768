// MBS, `backtrack` and `bracket`: on the family, and on the worst markets found.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <brokerage/lowerbounds/reduction.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/experiments/beyond/family.hpp>
#include <brokerage/sim/experiments/beyond/hostile_search.hpp>
#include <brokerage/sim/registry.hpp>

namespace brokerage {
namespace {

constexpr Count longest_gap_horizon = 10'000'000'000;

std::vector<Estimate> on_each(const Lab& lab, const std::string& broker, const std::vector<FamilyMember>& markets,
                              Count horizon, Count runs) {
  std::vector<Experiment> experiments;
  experiments.reserve(markets.size());
  for (const auto& market : markets) experiments.push_back(lab.experiment(broker, market.spec, horizon, runs));
  return lab.run(experiments);
}

double geometric_mean(const std::vector<Duel::Row>& rows, double (Duel::Row::*ratio)() const) {
  double logs = 0;
  for (const auto& row : rows) logs += std::log((row.*ratio)());
  return std::exp(logs / static_cast<double>(rows.size()));
}

/// The market with the most regret after `round` rounds.
std::pair<std::size_t, CurvePoint> worst_at(const std::vector<Estimate>& estimates, Count round) {
  std::pair<std::size_t, CurvePoint> worst = {0, {round, -1, {}}};
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    for (const auto& point : estimates[i].curve) {
      if (point.round == round && point.regret > worst.second.regret) worst = {i, point};
    }
  }
  return worst;
}

}  // namespace

Duel duel_on_the_family(const Lab& lab) {
  const auto family = whole_family();
  const auto mbs = on_each(lab, "mbs", family, Duel::horizon, Duel::runs);
  const auto backtrack = on_each(lab, "backtrack", family, Duel::horizon, Duel::runs);
  const auto bracket = on_each(lab, "bracket", family, Duel::horizon, Duel::runs);
  Duel duel;
  for (std::size_t i = 0; i < family.size(); ++i) {
    duel.rows.push_back({family[i].kind, parse_market(family[i].spec), mbs[i].curve.back(), backtrack[i].curve.back(),
                         bracket[i].curve.back()});
  }
  return duel;
}

double Duel::geometric_mean_ratio() const { return geometric_mean(rows, &Row::ratio); }

double Duel::bracket_geometric_mean_ratio() const { return geometric_mean(rows, &Row::bracket_ratio); }

OutputFile Duel::file() const {
  Csv csv({"kind", "log2_m", "horizon", "runs", "mbs", "mbs_radius", "backtrack", "backtrack_radius", "ratio", "market",
           "bracket", "bracket_radius"});
  for (const auto& row : rows) {
    csv.add({row.kind, row.market.shape().log2_lipschitz, horizon, runs, row.mbs.regret, band_radius(row.mbs, runs),
             row.backtrack.regret, band_radius(row.backtrack, runs), row.ratio(), row.market.name(), row.bracket.regret,
             band_radius(row.bracket, runs)});
  }
  return {"data/backtrack.csv", csv.text()};
}

LogGap measure_log_gap(const Lab& lab) {
  LogGap gap;
  for (const Count depth : family_depths) {
    for (const std::string broker : {"mbs", "backtrack", "bracket"}) {
      auto markets = family_at(depth);
      markets.push_back({"searched", most_hostile_market(lab, broker, depth)});
      // One long run of our brokers holds every shorter one. MBS depends on T, but hardly varies from run to run.
      const bool anytime = broker != "mbs";
      std::vector<Estimate> estimates;
      for (Count horizon = 100; horizon <= longest_gap_horizon; horizon *= 10) {
        const Count runs = anytime ? 40 : std::clamp<Count>(1'000'000'000 / horizon, 8, 64);
        if (!anytime || estimates.empty())
          estimates = on_each(lab, broker, markets, anytime ? longest_gap_horizon : horizon, runs);
        const auto [index, point] = worst_at(estimates, horizon);
        gap.points.push_back({broker, depth, markets[index].kind, markets[index].spec, runs, point});
      }
    }
  }
  return gap;
}

double LogGap::Point::log_mt() const {
  return static_cast<double>(depth) * std::numbers::ln2 + std::log(static_cast<double>(worst.round));
}

double LogGap::ratio(const std::string& broker, Count depth, Count horizon) const {
  const auto is_it = [&](const Point& p) { return p.broker == broker && p.depth == depth && p.worst.round == horizon; };
  const Point& point = points.at(std::find_if(points.begin(), points.end(), is_it) - points.begin());
  return point.worst.regret / point.log_mt();
}

// The regret, its band and the bounds are divided by ln(MT).
OutputFile LogGap::file() const {
  auto columns = with_band_columns(
      {"broker", "log2_m", "horizon", "runs", "kind", "market", "log_mt", "unscaled_regret", "exact_lower_bound"});
  columns.emplace_back("upper_bound");
  Csv csv(columns);
  for (const auto& point : points) {
    const auto& [horizon, regret, error] = point.worst;
    const double scale = point.log_mt();
    auto row = with_band({point.broker, point.depth, horizon, point.runs, point.kind, point.spec, scale, regret,
                          two_bit_bayes_regret(point.depth, horizon).value / scale},
                         {horizon, regret / scale, error.value() / scale}, point.runs);
    const auto bound = regret_upper_bound({parse_broker(point.broker), parse_market(point.spec), horizon});
    row.emplace_back(bound ? std::optional(*bound / scale) : std::nullopt);
    csv.add(row);
  }
  return {"data/log_gap.csv", csv.text()};
}

}  // namespace brokerage
