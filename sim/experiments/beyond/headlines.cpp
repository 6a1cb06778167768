#include <algorithm>

#include <fmt/format.h>

#include <brokerage/lowerbounds/wide_tilts.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/experiments/beyond/family.hpp>
#include <brokerage/sim/output/json.hpp>
#include <brokerage/theory/exact/fem_envelope.hpp>
#include <brokerage/theory/markets/market_spec.hpp>

namespace brokerage {
namespace {

constexpr Count short_gap_horizon = 10'000;
constexpr Count long_gap_horizon = 10'000'000'000;

struct SharpSlopes {
  static constexpr Count horizon = 1'000'000;

  double upper = horizon * fem_envelope_term(horizon - 1);
  double lower = horizon * WideTilts().bayes_loss(horizon - 1);
  double paper_ratio = pi<double>() / 2 / tilt_constant();
};

Json row_json(const Duel::Row& row) {
  return {{"kind", row.kind},
          {"market", row.market.name()},
          {"lipschitz", or_null(row.market.shape().lipschitz)},
          {"mbs", row.mbs.regret},
          {"backtrack", row.backtrack.regret},
          {"bracket", row.bracket.regret}};
}

/// The markets on which a broker of ours loses to MBS.
Json losses(const Duel& duel, double (Duel::Row::*ratio)() const) {
  Json rows = Json::array();
  for (const auto& row : duel.rows) {
    if ((row.*ratio)() > 1) rows.push_back(row_json(row));
  }
  return rows;
}

/// On how many markets `backtrack` has at most half of the regret of `bracket`.
Count halved_by_backtrack(const Duel& duel) {
  return std::count_if(duel.rows.begin(), duel.rows.end(),
                       [](const Duel::Row& row) { return 2 * row.backtrack.regret <= row.bracket.regret; });
}

Json backtrack_json(const Lab& lab, const Duel& duel) {
  Json examples = Json::array();
  for (const char* market : {"tilt:0.3", "beta:2,1"}) {
    const auto of = [&](const char* broker) {
      return lab.run({lab.experiment(broker, market, Duel::horizon, Duel::runs)}).front().curve.back();
    };
    examples.push_back(row_json({"smooth", parse_market(market), of("mbs"), of("backtrack"), of("bracket")}));
  }
  return {{"horizon", Duel::horizon},    {"runs", Duel::runs},
          {"markets", duel.rows.size()}, {"geometric_mean_ratio", duel.geometric_mean_ratio()},
          {"examples", examples},        {"losses", losses(duel, &Duel::Row::ratio)}};
}

Json bracket_json(const Duel& duel) {
  return {{"geometric_mean_ratio", duel.bracket_geometric_mean_ratio()},
          {"losses", losses(duel, &Duel::Row::bracket_ratio)},
          {"halved_by_backtrack", halved_by_backtrack(duel)}};
}

Json gap_json(const LogGap& gap) {
  Json json = Json::array();
  for (const Count depth : {family_depths.back(), family_depths.front()}) {
    for (const Count horizon : {short_gap_horizon, long_gap_horizon}) {
      Json row = {{"log2_m", depth}, {"horizon", horizon}};
      for (const char* broker : {"mbs", "backtrack", "bracket"}) row[broker] = gap.ratio(broker, depth, horizon);
      json.push_back(row);
    }
  }
  return json;
}

std::string headlines(const SharpSlopes& sharp, const Duel& duel, const LogGap& gap) {
  const auto span = [&](const char* broker) {
    return fmt::format("{:.1f} to {:.1f}", gap.ratio(broker, family_depths.back(), short_gap_horizon),
                       gap.ratio(broker, family_depths.back(), long_gap_horizon));
  };
  const double of_one = bracket_regret_upper_bound(1, 0.0);
  return fmt::format(
             "- **Derived, not peer reviewed:** with 2 bits, `bracket` has regret at most {} log₂ M + {} log₂ T + {}, "
             "and knows neither M nor T. "
             "So the rate is Θ(ln MT), which the paper leaves open.\n",
             bracket_regret_upper_bound(1, 1.0) - of_one, bracket_regret_upper_bound(2, 0.0) - of_one, of_one) +
         fmt::format(
             "- **Derived:** under full feedback the constant in front of ln T is 1/4. At T = 10⁶ our upper and lower "
             "slopes are "
             "{:.3f} and {:.3f}; the paper's are {:.0f} times apart.\n",
             sharp.upper, sharp.lower, sharp.paper_ratio) +
         fmt::format(
             "- **Measured:** at T = 10⁶, `bracket` has {:.2f} of MBS's regret, and `backtrack`, which has no proof, "
             "{:.2f} (geometric means over {} "
             "markets; they lose to MBS on {} and {}). On {} of those markets `backtrack` is lower than `bracket` by "
             "half or more.\n",
             duel.bracket_geometric_mean_ratio(), duel.geometric_mean_ratio(), duel.rows.size(),
             losses(duel, &Duel::Row::bracket_ratio).size(), losses(duel, &Duel::Row::ratio).size(),
             halved_by_backtrack(duel)) +
         fmt::format(
             "- **Measured:** from T = 10⁴ to 10¹⁰ at M = 2³⁰, the worst regret found over ln(MT) goes from {} for "
             "MBS, from {} for "
             "`bracket`, and from {} for `backtrack`.\n",
             span("mbs"), span("bracket"), span("backtrack"));
}

}  // namespace

OutputFiles beyond_data(const Lab& lab) {
  const SharpSlopes sharp;
  const Duel duel = duel_on_the_family(lab);
  const LogGap gap = measure_log_gap(lab);
  const Json json = {{"sharp_constant",
                      {{"horizon", SharpSlopes::horizon},
                       {"upper_slope", sharp.upper},
                       {"lower_slope", sharp.lower},
                       {"paper_ratio", sharp.paper_ratio}}},
                     {"backtrack", backtrack_json(lab, duel)},
                     {"bracket", bracket_json(duel)},
                     {"log_gap", gap_json(gap)}};
  OutputFiles files = {
      {"beyond.json", to_text(json)}, {"beyond.md", headlines(sharp, duel, gap)}, duel.file(), gap.file()};
  for (const auto data :
       {optimal_rate_data, sharp_constant_data, all_brokers_data, gain_from_trade_data, fem_failure_data}) {
    for (auto& file : data(lab)) files.push_back(std::move(file));
  }
  return files;
}

}  // namespace brokerage
