#include <algorithm>
#include <cmath>

#include <brokerage/lowerbounds/wide_tilts.hpp>
#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/exact/effort.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {
namespace {

/// One end x of the prior, under the untruncated posteriors Beta(heads + 1, tails + 1) for heads = 0, 1, 2, ...
/// Their mass above x is a binomial's cdf, so each follows from the one before.
class PriorEnd {
 public:
  PriorEnd(double x, double coins)
      : x_(x),
        coins_(coins),
        first_(std::max(0.0, std::floor(coins * x - effort::binomial_reach(coins, x)))),
        last_(coins * x + effort::binomial_reach(coins, x)) {}

  /// Below it, the posterior lies wholly below x.
  [[nodiscard]] Count first_heads() const { return static_cast<Count>(first_); }

  void advance_to(double heads) {
    const double tails = coins_ - heads;
    if (heads < first_ || heads > last_) {
      density_ = 0;
      return;
    }
    density_ =
        heads == first_ ? Beta{heads + 1, tails + 1}.density(x_) : density_ * (tails + 1) / heads * x_ / (1 - x_);
    mass_above_ += density_ * (1 - x_) / (tails + 1);
  }

  [[nodiscard]] double mass_above() const { return mass_above_; }

  /// g(x) = x (1 - x) density(x), whose derivative is (coins + 2)(mean - x) density(x).
  [[nodiscard]] double g() const { return x_ * (1 - x_) * density_; }
  [[nodiscard]] double g_times_distance_from(double mean) const { return (x_ - mean) * g(); }

 private:
  double x_;
  double coins_;
  double first_;
  double last_;
  double density_ = 0;
  double mass_above_ = 0;
};

}  // namespace

Mixture wide_tilt(const Rational& tails, const Rational& epsilon) {
  return {.pieces = {{0, tails / 2, tails * epsilon},
                     {tails / 2, 1 - tails / 2, 1 - tails},
                     {1 - tails / 2, 1, tails * (1 - epsilon)}}};
}

// A count of heads has the chance mass/((coins + 1) 2 reach), where `mass` is what its Beta puts within the prior. The
// Beta's first two moments there, about its mean, follow from integrating g' and ((x - mean) g)'.
double WideTilts::posterior_variance(Count coins) const {
  const auto n = static_cast<double>(coins);
  PriorEnd low(0.5 - reach(), n);
  PriorEnd high(0.5 + reach(), n);
  double sum = 0;
  for (Count count = low.first_heads(); 2 * count <= coins; ++count) {
    const auto heads = static_cast<double>(count);
    low.advance_to(heads);
    high.advance_to(heads);
    const double mean = (heads + 1) / (n + 2);
    const double mass = low.mass_above() - high.mass_above();
    const double first = (low.g() - high.g()) / (n + 2);
    const double second = (mean * (1 - mean) * mass + (1 - 2 * mean) * first + low.g_times_distance_from(mean) -
                           high.g_times_distance_from(mean)) /
                          (n + 3);
    if (mass > 1e-15) sum += (2 * count == coins ? 1 : 2) * (second - first * first / mass);  // Tails mirror heads.
  }
  return sum / ((n + 1) * 2 * reach());
}

// The number of coins is Binomial(2k, w). Its weights and the variance are smooth in it, so a few counts give the mean
// to rounding.
double WideTilts::bayes_loss(double k) const {
  const double n = 2 * k;
  const Count stride = effort::binomial_stride(n, tails);
  const auto last = static_cast<Count>(std::min(n, n * tails + effort::binomial_reach(n, tails)));
  double weights = 0;
  double sum = 0;
  for (auto coins = static_cast<Count>(std::max(0.0, n * tails - effort::binomial_reach(n, tails))); coins <= last;
       coins += stride) {
    const double weight = Beta{static_cast<double>(coins) + 1, n - static_cast<double>(coins) + 1}.density(tails);
    weights += weight;
    sum += weight * posterior_variance(coins);
  }
  return 2 * tails * tails * sum / weights;
}

Approximation WideTilts::bayes_regret(Count horizon) const {
  require_in_range(horizon, "the horizon", {1, max_horizon});
  return smooth_sum([&](double k) { return Approximation{bayes_loss(k), 1e-7 / (k + 1)}; }, 0, horizon - 1);
}

// A valuation has the Fisher information w/(e(1 - e)), and the prior (pi/reach)^2.
double WideTilts::van_trees_loss(double k) const {
  return 2 * tails * tails / (2 * k * tails / (0.25 - square(reach())) + square(pi<double>() / reach()));
}

double WideTilts::regret_lower_bound(Count horizon) const {
  const double least_variance = 0.25 - square(reach());
  return tails * least_variance *
         std::log1p(2 * static_cast<double>(horizon) * tails * square(reach() / pi<double>()) / least_variance);
}

}  // namespace brokerage
