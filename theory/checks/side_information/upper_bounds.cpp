// Step 5: the two bounds on even-odds.
#include <cmath>

#include <brokerage/theory/checks/side_information/parts.hpp>

namespace brokerage::feature_checks {
namespace {

/// N and K as the bounds take them, and what follows from them.
struct Tuning {
  Tuning(Count d, Count m, Count horizon)
      : problem{d, static_cast<double>(m), horizon},
        knots(std::llround(std::ceil(4 * static_cast<double>(m * (d + 2)) * std::sqrt(horizon)))) {
    while (power(4, heights - 1) < horizon) ++heights;
    squared_slack = horizon * square<Rational>(fraction(4 * m * (d + 2), knots) + power_of_two(1 - heights));
  }

  /// (5/2) ln(1/pi) + (5/32) T eta^2, for an expert whose link is one of so many.
  [[nodiscard]] double regret_with(const Rational& links) const {
    const Rational experts = 2 * links * power(2 * knots + 1, problem.dimension);
    return (5 * log(enclose(experts)) / 2 + enclose(5 * squared_slack / 32)).convert_to<double>();
  }

  FeatureProblem problem;
  Count knots;
  Count heights = 1;
  Rational squared_slack;  ///< T eta^2.
};

}  // namespace

void check_upper_bounds(Claim& claim) {
  const auto splits = [](const Rational& factor) {
    return [=](const Rational& mu, const Rational& eta) {
      return at_most(square<Rational>(mu + eta) / 9, mu * mu / 5 + factor * eta * eta);
    };
  };
  const auto means = fractions("mu", 0, 1, 20);
  const auto slacks = fractions("eta", 0, 2, 40);
  claim.step("5-split-the-square", R"(\tfrac19(\lvert\mu\rvert+\eta)^2\le\tfrac15\mu^2+\tfrac14\eta^2)")
      .for_all(means, slacks, splits(fraction(1, 4)));
  claim.control("a-smaller-square", R"(\tfrac19(\lvert\mu\rvert+\eta)^2\le\tfrac15\mu^2+0.249\,\eta^2)")
      .for_all(means, slacks, splits(fraction(249, 1000)));

  const auto dimensions = listed("d", {1, 2, 10, 200});
  const auto densities = listed("M", {1, 2, 1000, 1'000'000});
  const auto horizons = listed("T", {1, 2, 65'536, 65'537, 1'000'000, 1'000'000'000'000});
  claim.step("5-the-tuning", R"(T\eta^2\le4,\quad2K\le\log_2T+4,\quad2N+1\le27dM\sqrt T)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const Tuning tuning(d, m, horizon);
        return at_most(tuning.squared_slack, Rational(4)) & at_most(power(4, tuning.heights), Rational(16 * horizon)) &
               at_most(power(2 * tuning.knots + 1, 2), power(27 * d * m, 2) * horizon);
      });

  claim.step("5-the-constants", R"(\text{bound}=\tfrac52(\ln2+kL)+\tfrac58+0.042)")
      .note(R"(With $k=d+\log_2T+4$ or $k=d+1$, and the constants solved from $R=2\ln(1/\pi)+\frac12(\frac25R+1)$.)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const Interval l = log(27 * d * m * sqrt(Interval(horizon)));
        const auto solved = [&](const Interval& k) {
          return ((2 * (log(Interval(2)) + k * l) + 0.5) / (1 - Interval(1) / 5)).convert_to<double>() + 0.042;
        };
        const FeatureProblem problem = {d, static_cast<double>(m), horizon};
        return equal(even_odds_regret_upper_bound(problem), solved(d + log2(Interval(horizon)) + 4), {1e-3}) &
               equal(even_odds_ramp_regret_upper_bound(problem), solved(Interval(d + 1)), {1e-3});
      });

  claim.statement("upper-bound", R"(\tfrac52\ln(1/\pi)+\tfrac5{32}T\eta^2\le\tfrac52(d+\log_2T+4)L+2.4)")
      .note(R"(With the true $\pi$ of a staircase. The left side bounds $R_T$; even-odds is too slow to play here.)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const Tuning tuning(d, m, horizon);
        const Rational links = square(binomial_coefficient(tuning.knots + tuning.heights, tuning.heights));
        return regret_at_most({tuning.regret_with(links), 1e-9}, even_odds_regret_upper_bound(tuning.problem), horizon);
      });
  claim.statement("ramp-like-bound", R"(\tfrac52\ln(1/\pi)+\tfrac5{32}T\eta^2\le\tfrac52(d+1)L+2.4)")
      .note(R"(The same with the true $\pi$ of a ramp.)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const Tuning tuning(d, m, horizon);
        return regret_at_most({tuning.regret_with(tuning.knots), 1e-9},
                              even_odds_ramp_regret_upper_bound(tuning.problem), horizon);
      });
}

}  // namespace brokerage::feature_checks
