#include <cmath>

#include <brokerage/lowerbounds/wide_tilts.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

#include "support/catch.hpp"

namespace brokerage {

// So many coins that the two ends of the prior no longer meet in one posterior.
TEST_CASE("the posterior variance of the wide tilts equals a direct quadrature") {
  const WideTilts family = {0.8};
  constexpr Count coins = 3000;
  double sum = 0;
  for (Count heads = 900; heads <= coins - 900; ++heads) {
    const Beta law = {static_cast<double>(heads + 1), static_cast<double>(coins - heads + 1)};
    const auto moment = [&](int order) {
      return integrate([&](double y) { return std::pow(y, order) * law.density(0.5 + y); },
                       {-0.125, 0.125, 1e-13, {-0.06, 0, 0.06}})
          .value;
    };
    sum += moment(2) - moment(1) * moment(1) / moment(0);
  }
  CHECK_THAT(family.posterior_variance(coins), WithinRel(sum / (coins + 1) / 0.25, 1e-8));
}

TEST_CASE("the Bayes regret of the wide tilts is the sum of its rounds") {
  const WideTilts family;
  double sum = 0;
  for (int k = 0; k < 400; ++k) sum += family.bayes_loss(k);
  const Approximation regret = family.bayes_regret(400);
  CHECK_THAT(regret.value, WithinAbs(sum, regret.error));
}

// By Python's math module, from the formulas in the header.
TEST_CASE("the closed forms of the wide tilts match the reference") {
  const WideTilts family = {0.8};
  CHECK_THAT(family.van_trees_loss(100), WithinRel(0.000973886638622, 1e-10));
  CHECK_THAT(family.regret_lower_bound(1000), WithinRel(0.462889273592, 1e-10));
  CHECK_THAT(family.limit_slope(), WithinRel(0.195833333333, 1e-10));
}

// The prior is uniform on a width of 1/4.
TEST_CASE("the first rounds of the wide tilts start from the prior's variance, and state their errors") {
  const WideTilts family = {0.8};
  CHECK_THAT(family.bayes_regret(1).value, WithinRel(2 * 0.64 / 16 / 12, 1e-12));
  CHECK_THAT(family.bayes_regret(3).error, WithinRel(1e-7 * (1 + 1.0 / 2 + 1.0 / 3), 1e-9));
}

TEST_CASE("a round of the wide tilts averages over every number of coins") {
  const WideTilts family = {0.8};
  for (const Count k : {1, 4, 150}) {
    double mean = 0;
    for (Count coins = 0; coins <= 2 * k; ++coins) {
      mean += to_double(binomial_coefficient(2 * k, coins) * power(fraction(4, 5), coins) *
                        power(fraction(1, 5), 2 * k - coins)) *
              family.posterior_variance(coins);
    }
    CHECK_THAT(family.bayes_loss(static_cast<double>(k)), WithinRel(2 * 0.64 * mean, 1e-9));
  }
}

}  // namespace brokerage
