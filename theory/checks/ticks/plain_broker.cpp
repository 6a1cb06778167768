// Steps 6 and 7: a broker that tries every tick equally often, and then keeps the best.
#include <array>

#include <boost/math/distributions/binomial.hpp>

#include <brokerage/theory/checks/ticks/parts.hpp>

namespace brokerage::tick_checks {
namespace {

Interval log_of_twice(Count n) { return log(Interval(2 * n)); }

Count rounds_per_tick(Count n, Count horizon) {
  return std::llround(std::ceil(std::cbrt(square(1.5 * real(horizon) / real(n)) * std::log(2 * n))));
}

Interval plain_bound(Count n, Count horizon, const Rational& constant = 4) {
  return n + enclose(constant) * exp(log(n * log_of_twice(n) * horizon * horizon) / 3);
}

/// The mean of value(f_0, f_1), for the shares of ones in so many rounds at each of the first two ticks.
template <class Value>
double mean_over_shares(const Law& law, Count rounds, const Value& value) {
  const double bits = 2 * real(rounds);
  std::array<std::vector<double>, 2> chances;  // By tick, and by the number of ones.
  for (Count k = 0; k < 2; ++k) {
    const boost::math::binomial ones(bits, to_double(law.cdf(k)));
    for (Count s = 0; s <= 2 * rounds; ++s) chances[k].push_back(pdf(ones, s));
  }
  double mean = 0;
  for (Count a = 0; a <= 2 * rounds; ++a) {
    for (Count b = 0; b <= 2 * rounds; ++b)
      mean += chances[0][a] * chances[1][b] * value(real(a) / bits, real(b) / bits);
  }
  return mean;
}

/// On three ticks. Needs a horizon that leaves rounds after the trials.
double plain_regret(const Law& law, Count horizon) {
  const Count rounds = rounds_per_tick(2, horizon);
  const std::vector<double> loss = {to_double(law.loss(0)), to_double(law.loss(1)), to_double(law.loss(2))};
  const double later_loss = mean_over_shares(law, rounds, [&](double f0, double f1) {
    const std::array estimates = {psi(0.0, f0), psi(f0, f1), psi(f1, 1.0)};
    return loss[std::max_element(estimates.begin(), estimates.end()) - estimates.begin()];
  });
  return real(rounds) * (loss[0] + loss[1]) + real(horizon - 2 * rounds) * later_loss;
}

}  // namespace

void check_plain_broker(Claim& claim) {
  const auto laws = every_law(2, 6) + laws_with_weights({{9, 8, 15}, {7, 10, 15}});
  claim.step("6-largest-error", R"(\mathbb E\,\delta\le\sqrt{L/4N})")
      .note(R"(For $n=2$, summed over all outcomes.)")
      .for_all(laws, listed("N", {1, 2, 10, 100}), [](const Law& law, Count rounds) {
        const double cdf0 = to_double(law.cdf(0));
        const double cdf1 = to_double(law.cdf(1));
        const auto error = [&](double f0, double f1) { return std::max(std::abs(f0 - cdf0), std::abs(f1 - cdf1)); };
        return at_most(mean_over_shares(law, rounds, error), std::sqrt(std::log(4) / real(4 * rounds)), {1e-12});
      });

  const auto error_is_within = [](const Rational& factor) {
    return [=](const Rational& below, const Rational& cdf, const Rational& a, const Rational& b) {
      if (below > cdf) return not_applicable();
      return at_most(abs(psi(a, b) - psi(below, cdf)), factor * std::max<Rational>(abs(a - below), abs(b - cdf)));
    };
  };
  const auto eighths = [](const char* name) { return fractions(name, 0, 1, 8); };
  claim.step("6-error-of-an-estimate", R"(\lvert\psi(f_{k-1},f_k)-\Psi_k\rvert\le3\delta)")
      .for_all(eighths("F(k-1)"), eighths("F(k)"), eighths("f(k-1)"), eighths("f(k)"), error_is_within(3));
  claim.control("a-smaller-error", R"(\lvert\psi(f_{k-1},f_k)-\Psi_k\rvert\le2.9\,\delta)")
      .for_all(eighths("F(k-1)"), eighths("F(k)"), eighths("f(k-1)"), eighths("f(k)"),
               error_is_within(fraction(29, 10)));

  const auto sum_is_within = [](const Rational& constant) {
    return [=](Count n, Count horizon) {
      const Count rounds = rounds_per_tick(n, horizon);
      return at_most(Interval(n) * rounds + 3 * horizon * sqrt(log_of_twice(n) / rounds),
                     plain_bound(n, horizon, constant));
    };
  };
  const auto sizes = listed("n", {1, 2, 3, 10, 1000, 1'000'000});
  const auto horizons = listed("T", {1, 2, 10, 1000, 1'000'000, 1'000'000'000'000});
  claim.step("7-adding-up", R"(nN+3T\sqrt{L/N}\le n+4(nL)^{1/3}T^{2/3})").for_all(sizes, horizons, sum_is_within(4));
  claim.control("a-smaller-constant", R"(nN+3T\sqrt{L/N}\le n+3.9(nL)^{1/3}T^{2/3})")
      .for_all(sizes, horizons, sum_is_within(fraction(39, 10)));

  claim.statement("plain-bound", R"(R_T\le n+4(nL)^{1/3}T^{2/3})")
      .note(R"(The plain broker for $n=2$, summed over all outcomes of its trials.)")
      .for_all(laws, listed("T", {1000, 5000}), [](const Law& law, Count horizon) {
        return at_most(plain_regret(law, horizon), as_double(plain_bound(2, horizon)), {1e-6});
      });
}

}  // namespace brokerage::tick_checks
