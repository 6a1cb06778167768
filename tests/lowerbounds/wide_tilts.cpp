#include <cmath>

#include <brokerage/lowerbounds/wide_tilts.hpp>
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

}  // namespace brokerage
