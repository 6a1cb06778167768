#include <cmath>

#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {
namespace {

/// The sum of loss(k) over the rounds t = k + 1 from `first` to `last`.
Approximation sum_over_rounds(Count first, Count last, const RealFunction& loss) {
  return smooth_sum([&](double k) { return Approximation{loss(k), 1e-15 * loss(k)}; }, first - 1, last - 1);
}

/// A price in the middle loses 2(m_e - p)^2, and m_e moves by a quarter of e. So the loss is 1/8 of the posterior
/// variance, which after n coins is 1/(6(n + 2)) on average.
double revealed_loss(double k) { return 1 / (48 * (2 * k + 2)); }

double seen_loss(double k) { return tilt_bayes_loss(2 * k); }

}  // namespace

Rational tilt_density(const Rational& epsilon, const Rational& x) {
  if (8 * x <= 1) return 2 * epsilon;
  return 8 * x < 7 ? Rational(1) : 2 * (1 - epsilon);
}

Rational tilt_cdf(const Rational& epsilon, const Rational& x) {
  if (8 * x <= 1) return 2 * epsilon * x;
  return 8 * x < 7 ? (2 * epsilon - 1) / 8 + x : 2 * epsilon - 1 - 2 * (epsilon - 1) * x;
}

Rational tilt_median(const Rational& epsilon) { return (5 - 2 * epsilon) / 8; }

Rational tilt_valuation(const TiltDraw& draw) {
  if (!draw.in_tails) return fraction(1, 8) + 3 * draw.uniform / 4;
  return draw.coin ? draw.uniform / 8 : (7 + draw.uniform) / 8;
}

Rational clamp_to_middle(const Rational& price) { return 8 * price >= 1 && 8 * price <= 7 ? price : fraction(1, 2); }

Beta coin_posterior(Count heads, Count coins) {
  return {static_cast<double>(heads + 1), static_cast<double>(coins - heads + 1)};
}

// For K ~ Binomial(n, 1/4), E 1/(K + 2) is the integral of x (3/4 + x/4)^n over [0, 1].
double tilt_bayes_loss(double valuations) {
  const double n = valuations;
  return (4 / (n + 1) - 16 * (1 - std::pow(0.75, n + 2)) / ((n + 1) * (n + 2))) / 48;
}

Approximation tilt_bayes_regret(Count horizon) { return sum_over_rounds(1, horizon, seen_loss); }

Approximation tilt_bayes_regret_with_coins_revealed(Count horizon) {
  return sum_over_rounds(1, horizon, revealed_loss);
}

std::vector<ChainLink> tilt_chain(Count horizon) {
  const auto from_13 = [&](const RealFunction& loss) { return sum_over_rounds(13, horizon, loss).value; };
  const auto expanded = [](double k) { return (1 / (12 * k) - pi<double>() / (8 * (k + 1) * std::sqrt(2 * k))) / 8; };
  return {{"Bayes regret", tilt_bayes_regret(horizon).value},
          {"drop 12 rounds", from_13(seen_loss)},
          {"reveal every coin", from_13(revealed_loss)},
          {"expand the square", from_13(expanded)},
          {"freeze the cross term", from_13([](double k) { return 2 * tilt_constant() / k; })},
          {"sum to integral", 2 * tilt_constant() * std::log(static_cast<double>(horizon) / 12)},
          {"halve the logarithm", lipschitz_regret_lower_bound(horizon)}};
}

}  // namespace brokerage
