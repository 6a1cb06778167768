#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include <brokerage/theory/distribution.hpp>
#include <brokerage/theory/error.hpp>
#include <brokerage/theory/exact/fem.hpp>
#include <brokerage/theory/solvers.hpp>
#include <brokerage/theory/text.hpp>

namespace brokerage {
namespace {

double cdf_anywhere(const Market& market, double x) { return market.quote(std::clamp(x, 0.0, 1.0)).cdf; }

/// Nine standard deviations of U on each side, cut at the kinks of the quantile function. U' reaches over a kink only
/// from a few times 1/k below it, so that layer gets a cut of its own.
Quadrature range_of_lower_central(const Market& market, double k, double tolerance) {
  const double reach = std::min(0.5, 9 / std::sqrt(8 * k));
  Quadrature range = {0.5 - reach, 0.5 + reach, tolerance, {0.5 - reach / 3, 0.5 + reach / 3}};
  for (const auto& segment : market.segments())
    range.kinks.insert(range.kinks.end(), {segment.cdf, segment.cdf - 6 / k});
  return range;
}

double estimated_fem_seconds(const Market& market, Count horizon) {
  const Mixture& mixture = market.distribution().mixture();
  const auto betas = static_cast<double>(mixture.betas.size());
  const bool needs_roots = betas > 1 || (betas == 1 && !mixture.pieces.empty());
  const double evaluation = 1e-7 + betas * (needs_roots ? 1e-5 : 2e-6);
  const auto knots = static_cast<double>(market.segments().size());
  const double terms = std::min(static_cast<double>(horizon), 100 + 10 * std::log(horizon));
  return terms * (150 + 40 * knots) * (60 + 4 * knots) * evaluation;
}

}  // namespace

double lower_central_density(double k, double u) {
  const double offset = 2 * u - 1;
  return 4 * k * central_binomial_probability(k) * (1 - u) * std::exp((k - 1) * std::log1p(-offset * offset));
}

// Given U = u, the gap s = -k ln((1 - U')/(1 - u)) is a standard exponential.
Approximation fem_round_loss(const Market& market, double k) {
  // Rounding u to a double moves a loss of order 1/k by about 1e-16/sqrt(k).
  const double tolerance = (1e-10 + 100 * (0x1p-53 + market.shape().rounding_mass) * std::sqrt(k)) / k;
  const auto given_lower = [&](double u) {
    const double density = lower_central_density(k, u);
    const double low = market.quantile(u);
    Quadrature gaps = {0, 32, tolerance * std::max(1.0, std::sqrt(k) / density), {6}};
    for (const auto& segment : market.segments()) {
      for (const double v : {segment.cdf, cdf_anywhere(market, 2 * segment.start - low)}) {
        if (u < v && v < 1) gaps.kinks.push_back(-k * std::log1p((u - v) / (1 - u)));
      }
    }
    const auto loss_at_gap = [&](double s) {
      const double v = std::min(u - (1 - u) * std::expm1(-s / k), 1 - 0x1p-53);
      return std::exp(-s) * market.quote(Price::midpoint(low, std::max(low, market.quantile(v)))).loss;
    };
    return density * integrate(loss_at_gap, gaps).value;
  };
  Approximation loss = integrate(given_lower, range_of_lower_central(market, k, tolerance));
  return loss += {0, 8 * tolerance};
}

// Given U = u, the price reaches x when Q(U') >= 2x - Q(u), and P(U' >= v) = ((1 - v)/(1 - u))^k for v >= u.
double fem_price_tail(const Market& market, double k, double x) {
  Quadrature range = range_of_lower_central(market, k, 1e-13);
  range.kinks.push_back(cdf_anywhere(market, x));
  for (const auto& segment : market.segments()) range.kinks.push_back(cdf_anywhere(market, 2 * x - segment.start));
  const auto given_lower = [&](double u) {
    const double v = std::max(u, cdf_anywhere(market, 2 * x - market.quantile(u)));
    return lower_central_density(k, u) * std::pow((1 - v) / (1 - u), k);
  };
  return integrate(given_lower, range).value;
}

Approximation fem_exact_regret(const Market& market, Count horizon) {
  const Market zoomed = market.zoomed();
  if (market.shape().regularity == Regularity::general || zoomed.shape().rounding_mass > 0x1p-40) {
    throw InputError(
        fmt::format("computing the regret of fem needs a continuous cdf that doubles resolve well, which {} has not; "
                    "use `brokerage "
                    "simulate`",
                    quote(market.name())));
  }
  require_affordable(estimated_fem_seconds(zoomed, horizon), "fem", market.name(), horizon);
  Approximation regret = {market.quote(0.5).loss, 0};
  return regret += smooth_sum([&](double k) { return fem_round_loss(zoomed, k); }, 1, horizon - 1);
}

}  // namespace brokerage
