// Steps 6 to 8: with 2 bits, each feature costs every broker a regret of order ln(MT).
#include <numbers>

#include <brokerage/theory/checks/side_information/parts.hpp>

namespace brokerage::feature_checks {
namespace {

constexpr double root_of_pi = 1 / std::numbers::inv_sqrtpi;

/// The noise is uniform on [-s, s] with s = 1/(2M), and each weight on [s, 1 - s].
double weight_at(double quantile, double s) { return s + quantile * (1 - 2 * s); }

/// B.
double blind_chance(Count m, Count n, double factor = root_of_pi) {
  return std::exp(-n) + factor / (real(m) * std::sqrt(n));
}

/// The features of round t are the unit vector number t mod d.
template <class Feedback>
double price_in_round(Broker<Feedback>& broker, Count t, Count d) {
  std::vector<double> features(d);
  features[t % d] = 1;
  broker.see(features);
  return broker.post().value();
}

/// Means over all sequences of bits, and over a grid of both weights.
struct ShortRuns {
  double bound;           ///< B^2.
  double regret = 0;      ///< R.
  double divergence = 0;  ///< Of P from Q.
  double blind = 0;       ///< The mean of exp(-sum of mu^2) under Q.
};

ShortRuns all_short_runs(const LentBroker& lent, Count m, Count horizon, RandomSource& coins) {
  constexpr Count cells = 24;
  const double s = 0.5 / real(m);
  const double q = std::pow(4, -horizon) / (cells * cells);  // The chance of any bits and weights under Q.
  ShortRuns means = {square(blind_chance(m, horizon / 2))};
  for_each_sequence(horizon, 4, [&](const Counts& bits) {
    const auto broker = lent.start_with<TwoBits>({.horizon = horizon, .random = coins, .features = 2});
    std::vector<double> prices;
    for (Count t = 0; t < horizon; ++t) {
      prices.push_back(price_in_round(*broker, t, 2));
      broker->observe({bits[t] % 2 == 1, bits[t] >= 2});
    }
    for_each_sequence(2, cells, [&](const Counts& cell) {
      double p = q;  // Their chance under P.
      double squares = 0;
      for (Count t = 0; t < horizon; ++t) {
        const double mu = ramp(prices[t] - weight_at((real(cell[t % 2]) + 0.5) / cells, s), s);
        p *= (bits[t] % 2 == 1 ? 1 + mu : 1 - mu) * (bits[t] >= 2 ? 1 + mu : 1 - mu);
        squares += mu * mu;
      }
      means.regret += p * squares / 2;
      if (p > 0) means.divergence += p * std::log(p / q);
      means.blind += q * std::exp(-squares);
    });
  });
  return means;
}

/// Whether the mean regret over 200 rounds is at least the bound, on weights that are drawn anew for each of 40 runs.
template <class Feedback>
Comparison pays_the_bound(const LentBroker& lent, Count d, Count m, RandomSource& random) {
  constexpr Count horizon = 200;
  const double s = 0.5 / real(m);
  std::vector<double> shortfalls(40, feature_regret_lower_bound({d, real(m), horizon}));
  for (double& shortfall : shortfalls) {
    std::vector<double> weights(d);
    for (double& weight : weights) weight = weight_at(random.uniform(), s);
    const auto broker = lent.start_with<Feedback>({.horizon = horizon, .random = random, .features = d});
    for (Count t = 0; t < horizon; ++t) {
      const double price = price_in_round(*broker, t, d);
      const auto valuation = [&] { return weights[t % d] + s * (2 * random.uniform() - 1); };
      reveal(*broker, price, {valuation(), valuation()});
      shortfall -= square(ramp(price - weights[t % d], s)) / 2;
    }
  }
  return at_most(sample_mean(shortfalls), 0);
}

}  // namespace

void check_lower_bound(Claim& claim) {
  const auto means = fractions("mu", fraction(-999, 1000), fraction(999, 1000), 111);
  const auto bit_is_within = [](const Interval& factor) {
    return [=](const Rational& mean) {
      const Interval mu = enclose(mean);
      return at_most(((1 + mu) * log(1 + mu) + (1 - mu) * log(1 - mu)) / 2, factor * mu * mu);
    };
  };
  claim.step("6-one-bit", R"(\mathrm{KL}\le\mu^2\ln2)").for_all(means, bit_is_within(log(Interval(2))));
  claim.control("a-smaller-divergence", R"(\mathrm{KL}\le0.68\,\mu^2)").for_all(means, bit_is_within(Interval(0.68)));

  const auto slopes = listed("M", {2, 3, 10, 1000});
  const auto rounds = listed("n", {1, 2, 5, 20});
  const auto prices = fractions("p", 0, 1, 8);
  const auto misses = [](double factor) {
    return [=](Count m, Count n, const Rational& price) {
      const double s = 0.5 / real(m);
      const double p = to_double(price);
      const auto density = [&](double weight) {
        return std::exp(-real(n) * square(ramp(p - weight, s))) / (1 - 2 * s);
      };
      const double bound = blind_chance(m, n, factor);
      return trivial_if(bound >= 1, at_most(integrate(density, {s, 1 - s, 1e-12, {p - s, p + s}}), bound));
    };
  };
  claim.step("7-a-blind-price", R"(\mathbb E\,e^{-ng(p-\varphi_1)^2}\le e^{-n}+\frac{\Gamma(1/2)}{M\sqrt n})")
      .for_all(slopes, rounds, prices, misses(root_of_pi));
  claim.control("a-blinder-price", R"(\mathbb E\,e^{-ng(p-\varphi_1)^2}\le e^{-n}+\frac{1.77}{M\sqrt n})")
      .for_all(slopes, rounds, prices, misses(1.77));

  const auto dimensions = listed("d", {1, 2, 10, 200});
  const auto densities = listed("M", {2, 3, 1000, 1'000'000'000});
  const auto horizons = listed("T", {5, 100, 2001, 40'000, 1'000'000'000'000});
  claim
      .step("8-the-constants",
            R"(\text{bound}\le\frac{d\,(\lambda-\ln(1+\Gamma(1/2)))}{2+4\ln2}\le\frac{-d\ln B}{2+4\ln2})")
      .note(R"(Wherever the bound is positive. It must also be within $0.2\%$ of the middle term, plus $d/10^4$.)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const Count n = horizon / d;
        if (n == 0) return not_applicable();
        const double each = feature_regret_lower_bound({d, real(m), horizon}) / real(d);
        const double larger_term = std::max(std::exp(-n), 1 / (real(m) * std::sqrt(n)));
        const double cost = 2 + 4 * std::numbers::ln2;
        const double middle = -std::log((1 + root_of_pi) * larger_term) / cost;
        if (middle < 0 && each < 0) return not_applicable();
        return at_most(each, middle, {1e-12}) & at_most(0.998 * middle - 1e-4, each, {1e-12}) &
               at_most(middle, -std::log(blind_chance(m, n)) / cost, {1e-12});
      });
  claim.step("8-the-rates-meet", R"(\tfrac18\ln MT\le\lambda)")
      .note(R"(For $T\ge d^2$ and $n\ge\ln M$.)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const Interval n = horizon / d;
        if (horizon < d * d || n < log(Interval(m))) return not_applicable();
        const Interval eighth = log(Interval(m) * horizon) / 8;
        return at_most(eighth, n) & at_most(eighth, log(m * sqrt(n)));
      });
}

void check_lower_bound_in_play(Claim& claim, const Product& product, RandomSource& random) {
  const auto runs = pairs_of(listed("M", {2, 6}), listed("T", {2, 4}), [&](Count m, Count horizon) {
    return all_short_runs(product.any_broker("filter"), m, horizon, random);
  });
  claim.step("6-information-costs-regret", R"(\mathrm{KL}(P\|Q)\le4R\ln2)")
      .note("Over all runs of the real broker filter, with two weights that take 24 values each.")
      .for_all(runs, [](const ShortRuns& r) { return at_most(r.divergence, 4 * r.regret * std::log(2), {1e-12}); });
  claim.step("7-blind-prices-miss", R"(\mathbb E_Q\,e^{-\sum\mu^2}\le B^d)").for_all(runs, [](const ShortRuns& r) {
    return trivial_if(r.bound >= 1, at_most(r.blind, r.bound, {1e-12}));
  });
  claim.step("8-change-of-measure", R"(-2R\le\mathrm{KL}(P\|Q)+\ln\mathbb E_Q\,e^{-\sum\mu^2})")
      .for_all(runs,
               [](const ShortRuns& r) { return at_most(-2 * r.regret, r.divergence + std::log(r.blind), {1e-12}); });

  claim.statement("lower-bound", R"(d\,(\lambda-1.02)/4.78-R\le0)")
      .note("The real broker filter over 200 rounds, in 40 runs with random weights.")
      .for_all(listed("d", {1, 2, 5}), listed("M", {16, 1024, 1'000'000}),
               [&](Count d, Count m) { return pays_the_bound<TwoBits>(product.any_broker("filter"), d, m, random); });
  claim.control("with-full-feedback", R"(d\,(\lambda-1.02)/4.78-R\le0\text{ for regress})")
      .note("The bound is about 2 bits. A broker that sees the valuations need not pay for $M$.")
      .evaluate("d = 5, M = 1000000",
                [&] { return pays_the_bound<Valuations>(product.any_broker("regress"), 5, 1'000'000, random); });
}

}  // namespace brokerage::feature_checks
