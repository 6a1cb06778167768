#include <cmath>

#include <brokerage/theory/exact/detail/fem_early_rounds.hpp>
#include <brokerage/theory/exact/fem.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

/// For F(x) = x^a. The upper central uniform V is Beta(k + 1, k), the ratio r of the two is an independent Beta(k, 1),
/// and F of the price is V g(r).
double fem_loss_on_a_power(double a, double k) {
  const double mean = (k + 1) / (2 * k + 1);
  const double mean_square = mean * (k + 2) / (2 * k + 2);
  const auto given_ratio = [&](double s) {  // r = exp(-s/k).
    const double g = std::pow((1 + std::exp(-s / k / a)) / 2, a);
    return std::exp(-s) * 2 * (g * g * mean_square - g * mean + 0.25);
  };
  return integrate(given_ratio, {0, 40, 1e-14, {0.1, 1}}).value;
}

/// The loss of round 2 from the pairs whose lower valuation is below 1/2, and whose upper one has F up to `top`.
double second_loss_from_below(const Beta& law, double top) {
  const double half = law.cdf(0.5);
  const auto given_lower = [&](double u) {
    const auto loss = [&, low = law.quantile(u)](double v) {
      const double high = v <= half ? law.quantile(v) : 1 - law.mirrored().quantile(1 - v);
      return 2 * std::pow(law.cdf((low + high) / 2) - 0.5, 2);
    };
    return 2 * integrate(loss, {u, top, 1e-10, {half}}).value;
  };
  return integrate(given_lower, {0, half, 1e-10}).value;
}

}  // namespace

TEST_CASE("fem's regret on a cdf that is a small power of the distance from an end") {
  for (const Beta law : {Beta{0.01, 1}, Beta{0.1, 1}, Beta{1, 0.2}}) {
    const Market market("", {.betas = {{law, 1}}});
    const double a = std::min(law.a, law.b);
    double expected = 2 * std::pow(std::pow(0.5, a) - 0.5, 2);
    for (Count horizon = 2; horizon <= 1100; ++horizon) {
      expected += fem_loss_on_a_power(a, static_cast<double>(horizon - 1));
      if (horizon != 2 && horizon != 1000 && horizon != 1100) continue;
      CAPTURE(law.a, law.b, horizon);
      const Approximation regret = fem_exact_regret(market, horizon);
      CHECK(std::abs(regret.value - expected) <= regret.error);
      CHECK(regret.error < 1e-6);
    }
  }
}

TEST_CASE("fem's regret on a Beta law with mass closer to 1 than any double") {
  for (const Beta law : {Beta{0.1, 0.1}, Beta{0.2, 0.1}}) {
    const double expected = 2 * std::pow(law.cdf(0.5) - 0.5, 2) + second_loss_from_below(law, 1) +
                            second_loss_from_below(law.mirrored(), law.mirrored().cdf(0.5));
    CHECK(std::abs(fem_exact_regret(Market("", {.betas = {{law, 1}}}), 2).value - expected) < 1e-9);
  }
}

TEST_CASE("fem's early rounds in one integral are the sum of the single rounds") {
  for (const char* spec : {"uniform", "beta:2,5", "0.7*beta:8,2+0.3*beta:2,20", "0.5*uniform:0,0.2+0.5*uniform:0.6,1",
                           "0.4*uniform+0.6*beta:30,20"}) {
    const Market market = parse_market(spec);
    Approximation sum;
    for (int k = 1; k <= 4; ++k) sum += fem_round_loss(market, k);
    CAPTURE(spec);
    CHECK(std::abs(detail::fem_early_loss(market, 4).value - sum.value) < 1e-9);
  }
}

TEST_CASE("fem's regret is refused on a mixture of very many Beta parts, even at a short horizon") {
  Mixture law;
  for (int i = 0; i < 50; ++i) law.betas.push_back({{1.0 + i, 50.0 - i}, fraction(1, 50)});
  CHECK_THROWS_WITH(fem_exact_regret(Market("comb", law), 2),
                    "computing the regret of fem on 'comb' would take too long, for it has so many parts; use "
                    "`brokerage simulate`");
}

}  // namespace brokerage
