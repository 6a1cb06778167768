#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/theory/exact/detail/fem_early_rounds.hpp>
#include <brokerage/theory/exact/effort.hpp>
#include <brokerage/theory/exact/fem.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/progress.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {
namespace {

/// lower_central_density() as a function of u, with its constant computed once.
auto lower_central_density_at(double k) {
  return [k, constant = 4 * k * central_binomial_probability(k)](double u) {
    const double offset = 2 * u - 1;
    return constant * (1 - u) * std::exp((k - 1) * std::log1p(-offset * offset));
  };
}

/// Whether the quantile function is cheap and tame: that of a few pieces, or of one Beta law with no sharp pole.
bool has_plain_quantiles(const Market& market) {
  const Mixture& law = market.distribution().mixture();
  if (law.betas.empty()) return market.segments().size() <= 12;
  return law.pieces.empty() && law.betas.size() == 1 && std::min(law.betas[0].law.a, law.betas[0].law.b) >= 0.5;
}

}  // namespace

double lower_central_density(double k, double u) { return lower_central_density_at(k)(u); }

// Given U = u, the gap s = -k ln((1 - U')/(1 - u)) is a standard exponential.
Approximation fem_round_loss(const Market& market, double k) {
  const effort::CentralDrawRanges ranges(market, k);
  const auto given_lower = [&](double u) {
    const double density = lower_central_density(k, u);
    const double low = market.quantile(u);

    const auto loss_at_gap = [&](double s) {
      const double v = u - (1 - u) * std::expm1(-s / k);
      return std::exp(-s) * market.quote(Price::midpoint(low, std::max(low, market.quantile(v)))).loss;
    };
    return density * integrate(loss_at_gap, ranges.of_gap(u, low, density)).value;
  };
  Approximation loss = integrate(given_lower, ranges.of_lower());
  return loss += {0, ranges.error_of_gaps()};
}

// Given U = u, the price reaches x when Q(U') >= 2x - Q(u), and P(U' >= v) = ((1 - v)/(1 - u))^k for v >= u.
double fem_price_tail(const Market& market, double k, double x) {
  const auto density = lower_central_density_at(k);
  const auto given_lower = [&](double u) {
    const double v = std::max(u, market.quote(std::clamp(2 * x - market.quantile(u), 0.0, 1.0)).cdf);
    return density(u) * std::pow((1 - v) / (1 - u), k);
  };
  return integrate(given_lower, effort::CentralDrawRanges(market, k).of_lower_for_tail(x)).value;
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
  const bool is_large = detail::fem_early_seconds(zoomed) > 10;
  const bool only_pieces = zoomed.distribution().mixture().betas.empty();  // Then the time of a round is known.
  const bool by_rounds =
      has_plain_quantiles(zoomed) || !zoomed.shape().resolved_by_doubles || (is_large && only_pieces);
  const Count early = by_rounds ? 0 : std::min(horizon - 1, detail::most_early_rounds);
  const bool too_many_parts = early > 0 && is_large;
  if (too_many_parts || early < horizon - 1)
    require_affordable(effort::fem_seconds(zoomed, horizon), "fem", market.name(), horizon);
  if (too_many_parts) {
    throw InputError(fmt::format(
        "computing the regret of fem on {} would take too long, for it has so many parts; use `brokerage simulate`",
        quote(market.name())));
  }
  Approximation regret = {market.quote(0.5).loss, 0};
  ProgressScope::expect(effort::fem_terms(horizon - early));
  regret += detail::fem_early_loss(zoomed, early);
  const auto term = [&](double k) {
    ProgressScope::did(1);
    return fem_round_loss(zoomed, k);
  };
  return regret += smooth_sum(term, early + 1, horizon - 1);
}

}  // namespace brokerage
