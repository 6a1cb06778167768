#include <algorithm>

#include <fmt/format.h>

#include <brokerage/lowerbounds/wide_tilts.hpp>
#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/experiments/beyond/family.hpp>
#include <brokerage/sim/experiments/beyond/filter_duel.hpp>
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

std::string optimal_rate_headline() {
  const double of_one = bracket_regret_upper_bound(1, 0.0);
  return fmt::format(
      "- **The optimal 2-bit rate.** The regret of `bracket` is at most {} log₂ M + {} log₂ T + {}, although it is "
      "told neither M nor T. That matches the paper's lower bound, which grows as ln(MT).\n",
      bracket_regret_upper_bound(1, 1.0) - of_one, bracket_regret_upper_bound(2, 0.0) - of_one, of_one);
}

std::string sharp_constant_headline(const SharpSlopes& sharp) {
  return fmt::format(
      "- **The sharp constant.** With full feedback, the best possible regret grows as ¼ ln T. At T = 10⁶, our upper "
      "bound grows by {:.3f} for each unit of ln T, and our lower bound by {:.3f}. The constants of the paper's two "
      "bounds differ by a factor of {:.0f}.\n",
      sharp.upper, sharp.lower, sharp.paper_ratio);
}

std::string duel_headline(const Duel& duel) {
  return fmt::format(
      "- **The typical regret with 2 bits.** Over {} markets at T = 10⁶, `bracket` has {:.0f}% of the regret of MBS, "
      "and `backtrack` has {:.0f}%. MBS is better than `bracket` on {} of the markets, and better than `backtrack` on "
      "{} of them. On {} of the markets, `backtrack` has at most half the regret of `bracket`.\n",
      duel.rows.size(), 100 * duel.bracket_geometric_mean_ratio(), 100 * duel.geometric_mean_ratio(),
      losses(duel, &Duel::Row::bracket_ratio).size(), losses(duel, &Duel::Row::ratio).size(),
      halved_by_backtrack(duel));
}

std::string gap_headline(const LogGap& gap) {
  const auto span = [&](const char* broker) {
    return fmt::format("from {:.1f} to {:.1f}", gap.ratio(broker, family_depths.back(), short_gap_horizon),
                       gap.ratio(broker, family_depths.back(), long_gap_horizon));
  };
  return fmt::format(
      "- **The worst regret with 2 bits.** Take the worst regret that we found at M = 2³⁰, and divide it by ln(MT). "
      "For a broker with the optimal rate, this ratio stays bounded. As T grows from 10⁴ to 10¹⁰, it goes {} for MBS, "
      "{} for `bracket`, and {} for `backtrack`.\n",
      span("mbs"), span("bracket"), span("backtrack"));
}

/// One line of Markdown for each result, which `make docs` copies into the manual.
std::string headlines(const SharpSlopes& sharp, const Duel& duel, const LogGap& gap) {
  return optimal_rate_headline() + sharp_constant_headline(sharp) + duel_headline(duel) + gap_headline(gap);
}

}  // namespace

OutputFiles beyond_data(const Lab& lab) {
  const SharpSlopes sharp;
  const Duel duel = duel_on_the_family(lab);
  const LogGap gap = measure_log_gap(lab);
  const FilterDuel filter(lab);
  const Json json = {{"sharp_constant",
                      {{"horizon", SharpSlopes::horizon},
                       {"upper_slope", sharp.upper},
                       {"lower_slope", sharp.lower},
                       {"paper_ratio", sharp.paper_ratio}}},
                     {"backtrack", backtrack_json(lab, duel)},
                     {"bracket", bracket_json(duel)},
                     {"log_gap", gap_json(gap)}};
  OutputFiles files = {{"beyond.json", to_text(json)},
                       {"beyond.md", headlines(sharp, duel, gap) + filter.headline()},
                       duel.file(),
                       gap.file(),
                       filter.file()};
  for (const auto data :
       {optimal_rate_data, sharp_constant_data, all_brokers_data, gain_from_trade_data, fem_failure_data, ticks_data,
        drift_data, fixed_roles_data, side_information_data, defaults_data}) {
    for (auto& file : data(lab)) files.push_back(std::move(file));
  }
  return files;
}

}  // namespace brokerage
