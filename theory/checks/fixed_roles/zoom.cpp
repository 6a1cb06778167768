// The bound on `zoom`: its estimates, its splits, and their sum.
#include <brokerage/theory/checks/fixed_roles/parts.hpp>

namespace brokerage::fixed_roles {
namespace {

using std::numbers::sqrt2;

double late_splits_factor() { return rounded_up(3 * std::cbrt(2)); }
double one_price_factor() { return rounded_up(loss_per_rho * (1 + sqrt2)); }

/// The 17: each of the three terms of Step 9 over sqrt(KLT), with J <= 1.53 L and KL <= T/17^2.
double sum_factor() { return std::ceil(one_price_factor() + std::sqrt(2 * 1.53) + 6 * 1.53 / 17); }

std::vector<double> binomial_law(Count n, const Rational& p) {
  std::vector<double> law(n + 1);
  for (Count i = 0; i <= n; ++i) law[i] = to_double(binomial_coefficient(n, i) * power(p, i) * power(1 - p, n - i));
  return law;
}

Comparison strays_rarely(double share, Count horizon, Count n, const Rational& f, const Rational& h) {
  const double reach = share * std::sqrt(real(n) * std::log(horizon));
  const auto of_f = binomial_law(n, f);
  const auto of_h = binomial_law(n, h);
  const double mean_f = to_double(n * f);
  const double mean_h = to_double(n * h);
  double one = 0;
  double both = 0;
  for (Count i = 0; i <= n; ++i) {
    if (std::abs(real(i) - mean_f) > reach / sqrt2) one += of_f[i];
    for (Count j = 0; j <= n; ++j) both += std::abs(real(i - j) - mean_f + mean_h) > reach ? of_f[i] * of_h[j] : 0;
  }
  return at_most(std::max(one, both), 2 / real(horizon), {1e-13});
}

/// With e = 2/wide.
Comparison few_are_wide(Count factor, Count m, Count wide) {
  Count count = 0;
  for (Count at_depth = 1; at_depth <= m * wide; at_depth *= 2) count += std::min(at_depth, wide);
  return at_most(Interval(count), wide * log(Interval(factor * m)) / log(Interval(2)));
}

Comparison one_price_loses_little(double factor, Count m, Count horizon) {
  const double l = std::log(horizon);
  double loss = 1;
  for (Count n = 1; n < m; n *= 2) loss += real(std::min(n, m - n)) * loss_per_rho * std::sqrt(l / real(n));
  return at_most(loss, factor * std::sqrt(l * real(m)), {1e-6});
}

}  // namespace

double upper_bound(double frequency, Count n, Count horizon) {
  const double allowed = std::log(real(horizon) / real(n)) / real(n);
  double low = frequency;
  double high = 1;
  for (double q = (low + high) / 2; low < q && q < high; q = (low + high) / 2)
    (kl(frequency, q) <= allowed ? low : high) = q;
  return low;
}

double most_prices(Count horizon, double depth) {
  const double l = std::log(horizon);
  return 1 + 9 * l + std::ceil(late_splits_factor()) * std::cbrt(depth * depth * real(horizon) / l);
}

double zoom_last_line(Count horizon, double depth) {
  const double l = std::log(horizon);
  const double first = sum_factor() * std::sqrt(std::ceil(late_splits_factor()));
  const double second = std::ceil(sum_factor() * std::sqrt(9 + 1 / std::numbers::ln2));
  return first * std::cbrt(depth * l) * std::pow(horizon, 2.0 / 3) + second * l * std::sqrt(horizon);
}

void check_zoom(Claim& claim) {
  const auto horizons = listed("T", {200, 1'000'000});
  const auto counts = listed("n", {1, 4, 32, 128});
  const auto of_f = fractions("F", fraction(1, 10), fraction(9, 10), 4);
  const auto of_h = fractions("H", fraction(1, 10), fraction(1, 2), 1);
  claim
      .step("4-good-estimates",
            R"(\max\{\mathbb P(|\hat F-F|>\rho/\sqrt2),\ \mathbb P(|\hat\varphi-\varphi|>\rho)\}\le2/T)")
      .for_all(horizons, counts, of_f, of_h, std::bind_front(strays_rarely, 1.0));
  claim
      .control("4-narrower-estimates",
               R"(\max\{\mathbb P(|\hat F-F|>0.8\rho/\sqrt2),\ \mathbb P(|\hat\varphi-\varphi|>0.8\rho)\}\le2/T)")
      .for_all(horizons, counts, of_f, of_h, std::bind_front(strays_rarely, 0.8));

  const auto densities = listed("M", {1, 2, 3, 5, 1000});
  claim.step("5-wide-intervals", R"(\sum_{2^d\le2M/e}\min(2^d,2/e)\le(2/e)\log_24M)")
      .for_all(densities, integers("2/e", 1, 64), std::bind_front(few_are_wide, 4));
  claim.control("5-fewer-intervals", R"(\sum_{2^d\le2M/e}\min(2^d,2/e)\le(2/e)\log_23M)")
      .for_all(densities, integers("2/e", 1, 64), std::bind_front(few_are_wide, 3));

  claim.step("6-balance", R"(e^3=DL/(2T)\implies3.77<(2D/e+2Te^2/L)/(D^2T/L)^{1/3}\le3.78)")
      .for_all(listed("D", {2, 30}), listed("T/L", {3, 1'000'000}), [](Count d, Count ratio) {
        const double e = std::cbrt(real(d) / real(2 * ratio));
        const double factor = (2 * real(d) / e + 2 * real(ratio) * e * e) / std::cbrt(d * d * ratio);
        return equal(rounded_up(factor), 3.78, {1e-9}) & equal(late_splits_factor(), 3.78, {1e-9});
      });
  claim.step("7-shortfall", R"(\mathbb E\max(0,F-F^+)^2\le1/(2T))")
      .for_all(horizons, counts, of_f, [](Count horizon, Count n, const Rational& f) {
        const auto squared = [&](Count i) {
          return Rational(square(std::max(0.0, to_double(f) - upper_bound(real(i) / real(n), n, horizon))));
        };
        return at_most(to_double(binomial_expectation(n, f, squared)), 0.5 / real(horizon), {1e-13});
      });
  claim.step("8-pinsker", R"(U(x)\le x+\rho/\sqrt2)")
      .for_all(horizons, counts, fractions("x", 0, 1, 16), [](Count horizon, Count n, const Rational& x) {
        const double rho = std::sqrt(std::log(horizon) / real(n));
        return at_most(upper_bound(to_double(x), n, horizon), to_double(x) + rho / sqrt2, {1e-12});
      });

  const auto posts = listed("m", {1, 2, 3, 1000, 1024, 1025, Count{1} << 40});
  const auto extremes = listed("T", {2, Count{1} << 40});
  claim.step("9-one-price", R"(\text{the loss of }m\text{ posts}\le14.08\sqrt{Lm})")
      .note("The left side adds up Step 8 over the batches of one price.")
      .for_all(posts, extremes, std::bind_front(one_price_loses_little, one_price_factor()));
  claim.control("9-cheaper-price", R"(\text{the loss of }m\text{ posts}\le14.07\sqrt{Lm})")
      .for_all(posts, extremes, std::bind_front(one_price_loses_little, one_price_factor() - 0.01));
  claim
      .step("9-sum",
            R"(14.08\sqrt{KLT}+\sqrt{2KJT}+6KJ\le16.4\sqrt{KLT},\qquad17\sqrt{KLT}\le34(DL)^{1/3}T^{2/3}+55L\sqrt T)")
      .note(R"(At $T=2^j+1$, where $J/L$ is largest. The first, and $J\le1.53L$, only where $17^2KL<T$.)")
      .for_all(integers("j", 0, 50), listed("D", {1, 2, 30, 4000}), [](Count j, Count depth) {
        const Count horizon = (Count{1} << j) + 1;
        const double t = real(horizon);
        const double k = most_prices(horizon, real(depth));
        const double root = std::sqrt(k * std::log(t) * t);
        const double sum = one_price_factor() * root + std::sqrt(2 * k * real(j + 1) * t) + 6 * k * real(j + 1);
        Comparison rounded = at_most(sum_factor(), zoom_last_line(horizon, real(depth)) / root, {1e-9});
        if (sum_factor() * root >= t) return rounded;
        return rounded & at_most(sum / root, 16.4, {1e-9}) & at_most(real(j + 1), 1.53 * std::log(t), {1e-9});
      });
}

}  // namespace brokerage::fixed_roles
