// The bounds that the product prints, against those of proofs/Paper.v.
#include <fmt/ranges.h>

#include <brokerage/theory/checks/detail/proved.hpp>

namespace brokerage::proved {
namespace {

constexpr double rounding = 1e-15;  // Relative. Some printed bounds are the proved ones, evaluated in doubles.

Grid<BoundsAtPoint> points_of(const Product& product, const std::vector<std::string>& cells) {
  Grid<BoundsAtPoint> grid = {{fmt::format("each point of the cells {}, and T = 1, ..., 150", fmt::join(cells, ", "))}};
  for (const std::string& cell : cells) {
    for (const BoundsAtPoint& p : product.table1_points(cell, integers("T", 1, 150).values)) {
      const std::string m = p.log2_lipschitz > 0 ? fmt::format(", log2 M = {}", p.log2_lipschitz) : "";
      grid.add(fmt::format("{}{}, T = {}", cell, m, p.horizon), p);
    }
  }
  return grid;
}

/// Nothing outside the statement's range.
std::optional<double> proved_at(const Bound& bound, Count horizon, double log2_m) {
  const double least = real(bound.least_horizon) * (bound.least_log2_m > 0 ? log2_m : 1);
  if (log2_m < real(bound.least_log2_m) || real(horizon) < least) return std::nullopt;
  return as_double(bound.at(horizon, log2_m));
}

std::string note_on(const Bound& bound) {
  const bool has_m = bound.least_log2_m > 0;
  const std::string range = has_m ? fmt::format(R"(\log_2M$ and $M\ge{})", 1 << bound.least_log2_m) : "";
  return fmt::format(R"(Coq proves {} for $T\ge{}{}$. At $T=1000${} its bound is {:.13f}. )"
                     R"(The comparison allows a relative error of {} for rounding.)",
                     bound.statement, bound.least_horizon, range, has_m ? " and $M=32$" : "",
                     proved_at(bound, 1000, 5).value_or(0), rounding);
}

}  // namespace

void check_lower_bound(Claim& claim, const Product& product, const Bound& bound,
                       const std::vector<std::string>& cells) {
  const auto points = computed_grid(points_of, product, cells);
  const auto by_a_factor = [&](double factor) {
    return [&, factor](const BoundsAtPoint& p) {
      if (!p.lower) return not_applicable();
      const auto proved = proved_at(bound, p.horizon, p.log2_lipschitz);
      if (!proved) return is_true(false, "a bound is printed outside the proved range");
      return at_most(factor * *p.lower, *proved * (1 + rounding), {0});
    };
  };
  claim.step("within-the-proved-bound", R"(\text{the lower bound of Table 1}\le )" + bound.tex)
      .note(note_on(bound))
      .for_all(points, by_a_factor(1));
  claim.control("far-within-the-proved-bound", R"(6\cdot\text{the lower bound of Table 1}\le )" + bound.tex)
      .for_all(points, by_a_factor(6));
}

void check_upper_bound(Claim& claim, const Product& product, const Bound& bound, const std::vector<std::string>& cells,
                       const std::string& broker) {
  const auto points = computed_grid(points_of, product, cells);
  const Market market = markets({"uniform"}).values.front();
  const auto by_a_factor = [&](double factor) {
    return [&, factor](const BoundsAtPoint& p) {
      const auto proved = proved_at(bound, p.horizon, p.log2_lipschitz);
      if (!proved) return not_applicable();
      const double printed = std::min(p.upper, product.broker(broker).bound(market, p.horizon).value_or(0));
      return at_most(*proved * (1 - rounding), factor * printed, {0});
    };
  };
  claim.step("within-the-proved-bound", bound.tex + R"(\le\text{the upper bound of simulate and of Table 1})")
      .note(note_on(bound))
      .for_all(points, by_a_factor(1));
  claim
      .control("far-within-the-proved-bound",
               bound.tex + R"(\le\text{half the upper bound of simulate and of Table 1})")
      .for_all(points, by_a_factor(0.5));
}

}  // namespace brokerage::proved
