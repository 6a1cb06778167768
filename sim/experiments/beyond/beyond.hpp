// The data of the report's section "Beyond the paper".
#pragma once

#include <brokerage/sim/experiments/figure_data/lab.hpp>

namespace brokerage {

/// MBS, `backtrack` and `bracket` on the whole family, at T = 10^6.
struct Duel {
  static constexpr Count horizon = 1'000'000;
  static constexpr Count runs = 200;

  struct Row {
    std::string kind;
    Market market;
    CurvePoint mbs;
    CurvePoint backtrack;
    CurvePoint bracket = {};

    [[nodiscard]] double ratio() const { return (1 + backtrack.regret) / (1 + mbs.regret); }
    [[nodiscard]] double bracket_ratio() const { return (1 + bracket.regret) / (1 + mbs.regret); }
  };

  std::vector<Row> rows;

  [[nodiscard]] double geometric_mean_ratio() const;
  [[nodiscard]] double bracket_geometric_mean_ratio() const;
  [[nodiscard]] OutputFile file() const;
};

Duel duel_on_the_family(const Lab& lab);

/// The worst regrets found for MBS, `backtrack` and `bracket`, by M and T.
struct LogGap {
  struct Point {
    std::string broker;
    Count depth;
    std::string kind;  ///< Of the worst market.
    std::string spec;
    Count runs;
    CurvePoint worst;

    [[nodiscard]] double log_mt() const;
  };

  std::vector<Point> points;

  /// The regret over ln(MT), at one of the points.
  [[nodiscard]] double ratio(const std::string& broker, Count depth, Count horizon) const;
  [[nodiscard]] OutputFile file() const;
};

LogGap measure_log_gap(const Lab& lab);

OutputFiles optimal_rate_data(const Lab& lab);
OutputFiles sharp_constant_data(const Lab& lab);
OutputFiles drift_data(const Lab& lab);
OutputFiles fixed_roles_data(const Lab& lab);
OutputFiles all_brokers_data(const Lab& lab);
OutputFiles gain_from_trade_data(const Lab& lab);
OutputFiles fem_failure_data(const Lab& lab);
OutputFiles ticks_data(const Lab& lab);
OutputFiles side_information_data(const Lab& lab);
OutputFiles defaults_data(const Lab& lab);

/// All of the above, with their headline numbers in beyond.json and beyond.md.
OutputFiles beyond_data(const Lab& lab);

}  // namespace brokerage
