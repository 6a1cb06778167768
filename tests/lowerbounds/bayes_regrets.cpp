// The expected values come from an implementation independent of this one.
#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/four_atoms.hpp>
#include <brokerage/theory/market.hpp>
#include <brokerage/theory/markets/distribution.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("the Bayes regret on the tilts matches the reference") {
  CHECK_THAT(tilt_bayes_regret(1000).value, WithinAbs(0.244129315, 1e-9));
  CHECK_THAT(tilt_bayes_regret_with_coins_revealed(1000).value, WithinAbs(0.077973655, 1e-9));
}

TEST_CASE("each link of Theorem 2's chain matches the reference") {
  const std::vector expected = {0.2441293148591,   0.1775573038194,   0.04564854356604, 0.02879880670390,
                                0.001771310148145, 0.001754748026466, 0.001370312547336};
  const auto chain = tilt_chain(1000);
  REQUIRE(chain.size() == expected.size());
  for (std::size_t i = 0; i < chain.size(); ++i) CHECK_THAT(chain[i].value, WithinRel(expected[i], 1e-8));
}

TEST_CASE("a short Bayes regret on the tilts states its rounding alone") {
  const Approximation regret = tilt_bayes_regret(100);
  CHECK_THAT(regret.error, WithinRel(1e-15 * regret.value, 1e-9));
}

TEST_CASE("the paper's formulas for a tilt are those of the market, on both sides of each kink") {
  const Rational epsilon = fraction(3, 10);
  const Market market("tilt", tilt(epsilon));
  const Rational width = fraction(1, 201);
  for (Rational x = 0; x < 1; x += width) {
    const Rational cdf = market.distribution().cdf(x);
    REQUIRE(tilt_cdf(epsilon, x) == cdf);
    REQUIRE(tilt_density(epsilon, x) == (market.distribution().cdf(x + width / 100) - cdf) / width * 100);
    REQUIRE(clamp_to_middle(x) == (abs(x - fraction(1, 2)) <= fraction(3, 8) ? x : fraction(1, 2)));
  }
}

TEST_CASE("the Bayes regret on four atoms matches the reference") {
  CHECK_THAT(four_atoms_bayes_regret(1.0 / 32, 1024), WithinAbs(2.065620729, 1e-9));
  CHECK_THAT(four_atoms_bayes_regret(-1.0 / 32, 1024), WithinAbs(2.065620729, 1e-9));
  CHECK(four_atoms_bayes_regret(0, 1024) == 0);
  CHECK_THAT(four_atoms_bayes_regret(0.25, four_atoms_max_horizon),
             WithinAbs(four_atoms_bayes_regret(0.25, 1000), 1e-9));
}

}  // namespace brokerage
