#pragma once

#include <brokerage/sim/experiments/figure_data/lab.hpp>

namespace brokerage {

/// `filter` and `backtrack` on the whole family, at a horizon that `filter` can afford: it has no fast path.
class FilterDuel {
 public:
  explicit FilterDuel(const Lab& lab);

  [[nodiscard]] OutputFile file() const;

  /// One line of Markdown.
  [[nodiscard]] std::string headline() const;

 private:
  struct Row {
    std::string kind;
    Market market;
    CurvePoint filter;
    CurvePoint backtrack;

    [[nodiscard]] double ratio() const { return (1 + filter.regret) / (1 + backtrack.regret); }

    /// Whether the noise is like one that `filter` has an estimate for: no spike, and no narrower than 2^-20.
    [[nodiscard]] bool suits_filter() const { return kind != "spike" && market.shape().log2_lipschitz <= 20.0; }
  };

  std::vector<Row> rows_;
};

}  // namespace brokerage
