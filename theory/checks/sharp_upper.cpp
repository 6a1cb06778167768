// Our bound on FEM, (ln T)/4 + O(1). Round k + 1 follows 2k valuations, whose two central ones have the cdf values
// U < U'.
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/detail/shorthand.hpp>
#include <brokerage/theory/exact/fem.hpp>
#include <brokerage/theory/exact/fem_envelope.hpp>

namespace brokerage {
namespace sharp_upper {
namespace {

Rational b(Count k) { return binomial_coefficient(2 * k, k) / power_of_two(2 * k); }

Rational term(Count k) { return fem_envelope_term(Rational(k), b(k)); }

/// 2 E D^2 for D = max(|U - 1/2|, |U' - 1/2|), by counting. D > 1/2 - m when at least k uniforms lie below m, or at
/// least k above 1 - m; both happen when the two counts are exactly k. And 2 E D^2 is the integral of 4 (1/2 - m) P(D >
/// 1/2 - m).
Rational term_by_counting(Count k) {
  const Rational half = fraction(1, 2);
  const auto weighted = [&](Count below, Count above) {
    return 2 * incomplete_beta_integral(below, above, half) - 4 * incomplete_beta_integral(below + 1, above, half);
  };
  Rational sum = -binomial_coefficient(2 * k, k) * weighted(2 * k, 0);
  for (Count below = k; below <= 2 * k; ++below)
    sum += 2 * binomial_coefficient(2 * k, below) * weighted(below, 2 * k - below);
  return sum;
}

Grid<Market> continuous_markets() {
  return markets({"uniform", "tilt:0", "tilt:0.7", "needle:30,12345", "0.5*uniform:0,0.1+0.5*uniform:0.6,1",
                  "0.5*uniform:0,0.99+0.5*uniform:0.99,1"});
}

void check_statement(Claim& claim) {
  claim
      .statement(
          "envelope",
          R"(R_T\le\sum_{k<T}e_k,\qquad e_k=\frac1{2(2k+1)}+\frac{k\,b_k}{(k+1)(2k+1)},\quad b_k=\binom{2k}k4^{-k})")
      .note(R"(FEM's regret is computed, with its error. At $T=1$ the bound is attained, which the next check shows.)")
      .for_all(continuous_markets(), listed("T", {2, 10, 1000}), [](const Market& market, Count t) {
        const Approximation bound = fem_envelope(t);
        return regret_at_most(fem_exact_regret(market, t), bound.value - bound.error, t);
      });
  claim.statement("first-round", R"(\max_\nu R_1=e_0=\tfrac12)").evaluate(continuous_markets().labels.range, [] {
    Rational worst = 0;
    const auto family = continuous_markets();
    for (const Market& market : family.values)
      worst = std::max(worst, fraction(1, 2) - reward_by_pairs(market, fraction(1, 2)));
    return equal(worst, term(0)) & equal(term(0), fraction(1, 2));
  });
  claim.statement("a-quarter-of-ln-t", R"(\sum_{k<T}e_k\le\tfrac14\ln T+\tfrac{5-\pi}2)")
      .note("The argument for every $T$ is the last steps below, each checked on its own range.")
      .for_all(listed("T", {1, 2, 3, 10, 1000, 1'000'000, 1'000'000'000'000}),
               [](Count t) { return regret_at_most(fem_envelope(t), sharp_fem_regret_upper_bound(t), t); });
  claim.control("a-fifth-of-ln-t", R"(R_T\le\tfrac15\ln T+\tfrac{5-\pi}2\text{ on the uniform market})")
      .for_all(listed("T", {1000, 1'000'000'000'000}), [](Count t) {
        return at_most(fem_exact_regret(Market("uniform", uniform(0, 1)), t),
                       std::log(t) / 5 + sharp_fem_regret_upper_bound(1));
      });
}

void check_term(Claim& claim) {
  const auto pathwise = [](bool both_ends) {
    return [=](const Market& market, const Rational& u, const Rational& v) {
      const Distribution& law = market.distribution();
      if (u >= v) return not_applicable();
      const Rational half = fraction(1, 2);
      const Rational loss = half - reward_by_pairs(market, (law.quantile(u) + law.quantile(v)) / 2);
      return at_most(loss, 2 * std::max(square(Rational(u - half)), square(Rational((both_ends ? v : u) - half))));
    };
  };
  const auto lower = fractions("U", fraction(1, 12), fraction(11, 12), 10);
  const auto upper = fractions("U'", fraction(1, 12), fraction(11, 12), 10);
  claim.step("between-the-central-draws", R"(\tfrac12-\mathbb E\,G(P_t)\le2\max\{(U-\tfrac12)^2,(U'-\tfrac12)^2\})")
      .note("$F$ is monotone, so $F(P_t)$ lies between $U$ and $U'$; then Lemma 1. The market drops out.")
      .for_all(continuous_markets(), lower, upper, pathwise(true));
  claim.control("lower-draw-alone", R"(\tfrac12-\mathbb E\,G(P_t)\le2(U-\tfrac12)^2)")
      .for_all(continuous_markets(), lower, upper, pathwise(false));

  claim.step("closed-form", R"(2\,\mathbb E\max\{(U-\tfrac12)^2,(U'-\tfrac12)^2\}=e_k)")
      .note("Against the tail of the maximum, counted over the $2k$ uniforms.")
      .for_all(integers("k", 1, 30), [](Count k) { return equal(term_by_counting(k), term(k)); });
  claim.control("without-the-second-term", R"(2\,\mathbb E\max\{(U-\tfrac12)^2,(U'-\tfrac12)^2\}\le\frac1{2(2k+1)})")
      .for_all(integers("k", 1, 30), [](Count k) { return at_most(term_by_counting(k), fraction(1, 4 * k + 2)); });
  claim.step("in-doubles", R"(\text{the }e_k\text{ that the figures use agrees with the rational one})")
      .for_all(integers("k", 0, 300),
               [](Count k) { return equal(fem_envelope_term(real(k)), to_double(term(k)), {1e-14}); });
}

constexpr Tolerance series_error = {1e-6};

Interval first_series_bound(Count k) { return log(enclose(fraction(k + 1, k))) / 4; }

/// The sum of b_k weight(k).
double series(const RealFunction& weight) {
  const auto summand = [&](double k) { return Approximation{central_binomial_probability(k) * weight(k)}; };
  return smooth_sum(summand, 0, 1'000'000'000'000'000).value;
}

double second_series() {
  return series([](double k) { return k / ((k + 1) * (2 * k + 1)); });
}

void check_sum(Claim& claim) {
  claim.step("first-series", R"(\frac1{2(2k+1)}\le\tfrac14\ln\frac{k+1}k)")
      .note("By convexity. The right side telescopes to $\\tfrac14\\ln T$.")
      .for_all(integers("k", 1, 2000),
               [](Count k) { return at_most(enclose(fraction(1, 4 * k + 2)), first_series_bound(k)); });
  claim
      .step(
          "second-series",
          R"(\sum_{k\ge0}\frac{k\,b_k}{(k+1)(2k+1)}=\sum_{k\ge0}\frac{b_k}{k+1}-\sum_{k\ge0}\frac{b_k}{2k+1}=2-\frac\pi2)")
      .note(R"(Both are integrals of $\sum b_kx^k=1/\sqrt{1-x}$. Past $k=10^{15}$ each tail is below $4\cdot10^{-8}$.)")
      .evaluate("the terms up to k = 10^15", [] {
        const double difference =
            series([](double k) { return 1 / (k + 1); }) - series([](double k) { return 1 / (2 * k + 1); });
        return equal(second_series(), difference, series_error) & equal(difference, 2 - pi<double>() / 2, series_error);
      });
  claim
      .step(
          "the-constant",
          R"(\tfrac12+\sum_{k=1}^{T-1}\tfrac14\ln\frac{k+1}k+\sum_{k\ge0}\frac{k\,b_k}{(k+1)(2k+1)}=\tfrac14\ln T+\tfrac{5-\pi}2,\qquad0.92<\tfrac{5-\pi}2\le0.93)")
      .note("Left: the first round and the two series. Right: the formula that the product uses.")
      .for_all(listed("T", {1, 2, 10, 2000}), [](Count t) {
        Interval sum = enclose(term(0));
        for (Count k = 1; k < t; ++k) sum += first_series_bound(k);
        const auto constant = sharp_fem_regret_upper_bound<Interval>(1);
        return equal(as_double(sum) + second_series(), sharp_fem_regret_upper_bound(t), series_error) &
               less(enclose(fraction(92, 100)), constant) & at_most(constant, enclose(fraction(93, 100)));
      });
  claim.step("envelope-in-doubles", R"(\text{the envelope that the product computes}=\sum_{k<T}e_k)")
      .for_all(listed("T", {1, 2, 3, 160, 170, 1000}), [](Count t) {
        Rational sum = 0;
        for (Count k = 0; k < t; ++k) sum += term(k);
        return equal(fem_envelope(t), to_double(sum));
      });
  claim.step("slope", R"(\tfrac14\le T\,e_{T-1}\le\tfrac14+\frac1{2\sqrt T})")
      .note(R"(As $b_k\le1/\sqrt{\pi k}$, the excess falls as $1/\sqrt T$: the slope in $\ln T$ tends to $\tfrac14$.)")
      .for_all(listed("T", {1, 2, 3, 10, 100, 1000, 10'000}), [](Count t) {
        const Rational excess = t * term(t - 1) - fraction(1, 4);
        return at_most(Rational(0), excess) & at_most(4 * t * square(excess), Rational(1));
      });
}

void check(Claim& claim, const CheckContext& /*context*/) {
  check_statement(claim);
  check_term(claim);
  check_sum(claim);
}

}  // namespace
}  // namespace sharp_upper

ClaimSpec sharp_upper_claim() {
  return {
      {.id = "sharp-upper",
       .title = "Sharp upper bound",
       .summary = "Ours: FEM's regret is at most (ln T)/4 + 0.93 on every continuous cdf",
       .statement =
           R"(On every continuous cdf, FEM has regret $R_T\le\tfrac14\ln T+\tfrac{5-\pi}2$. Theorem 1 has $\tfrac\pi2$ in place of $\tfrac14$.)",
       .origin = Origin::ours},
      sharp_upper::check};
}

}  // namespace brokerage
