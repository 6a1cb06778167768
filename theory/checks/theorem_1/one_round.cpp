// Theorem 1: the loss of one round is at most 2 ((I) + (II)), and each of the two at most pi/(8k).
#include <brokerage/theory/checks/theorem_1/parts.hpp>
#include <brokerage/theory/exact/fem.hpp>

namespace brokerage::theorem_1 {
namespace {

constexpr Tolerance quadrature_error = {1e-8};

/// The quantities of the proof for one market and round, all from the law of the price.
struct Round {
  Market market;
  double k;

  /// P(Q(u) <= P_t).
  [[nodiscard]] double tail(double u) const { return fem_price_tail(market, k, market.quantile(u)); }

  [[nodiscard]] double over(double low, double high, const RealFunction& f, double tolerance = 1e-10) const {
    Quadrature range = {low, high, tolerance};
    for (const auto& segment : market.segments()) range.kinks.push_back(segment.cdf);
    return integrate(f, range).value;
  }

  /// The integral of f(x) against the market's density.
  [[nodiscard]] double against_density(double from, double to, const RealFunction& f) const {
    double sum = 0;
    const auto& segments = market.segments();
    for (std::size_t i = 0; i + 1 < segments.size(); ++i) {
      const double low = std::max(segments[i].start, from);
      const double high = std::min(segments[i + 1].start, to);
      if (low < high) sum += segments[i].density * integrate(f, {low, high, 1e-10}).value;
    }
    return sum;
  }
  [[nodiscard]] double above_median(const RealFunction& f) const { return against_density(market.best_price(), 1, f); }
  [[nodiscard]] double below_median(const RealFunction& f) const { return against_density(0, market.best_price(), f); }

  [[nodiscard]] double root_of_hoeffding(double x) const {
    return std::sqrt(std::exp(-4 * k * square(market.quote(x).cdf - 0.5)));
  }

  // E X^2 is the integral of 2x P(X >= x).
  double one = over(0.5, 1, [this](double u) { return 2 * (u - 0.5) * tail(u); });
  double two = over(0, 0.5, [this](double u) { return 2 * (0.5 - u) * (1 - tail(u)); });
  double star = over(0.5, 1, [this](double u) { return std::sqrt(tail(u)); });
  double gaussian = over(0.5, 1, [this](double u) { return std::exp(-2 * k * square(0.5 - u)); });
};

Grid<Round> rounds() {
  const auto family =
      markets({"uniform", "tilt:0.1", "0.5*uniform:0,0.1+0.5*uniform:0.6,1", "0.4*uniform:0,0.9+0.6*uniform:0.9,1"});
  Grid<Round> grid = {{family.labels.range + "; t = 2, 3, 5, 9, 17"}};
  for (const Market& market : family.values) {
    for (const int t : {2, 3, 5, 9, 17}) grid.add(fmt::format("{}, t = {}", market.name(), t), {market, t - 1.0});
  }
  return grid;
}

/// P(B_1 + ... + B_2k >= k), for Bernoulli variables with the parameter 1 - F.
Rational count_tail(Count k, const Rational& cdf) {
  return binomial_expectation(2 * k, 1 - cdf, [&](Count sum) { return indicator(sum >= k); });
}

double half_gaussian() {
  return integrate([](double r) { return std::exp(-r * r); }, {0, 7}).value;
}

/// No price is further than 1/2 from the median, so a bound of 1/4 is trivial.
Comparison side_at_most_its_bound(double side, double k) {
  const double bound = pi<double>() / (8 * k);
  return trivial_if(bound >= 0.25, at_most(side, bound, quadrature_error));
}

void check_decomposition(Claim& claim, const Grid<Round>& all_rounds) {
  const auto some_markets = markets({"uniform", "tilt:0", "uniform:0.9,1", "0.5*uniform:0,1/4+0.5*uniform:3/4,1"});
  const auto loss = [](const Market& market, const Rational& p) {
    return reward_by_pairs(market, market.distribution().best_price()) - reward_by_pairs(market, p);
  };

  claim.step("defined-at-one", R"(T\ge2\implies T-1>0)")
      .note(R"(A remark, not a slip: the bound has $\ln(T-1)$, and the proof begins by assuming $T\ge2$.)")
      .for_all(integers("T", 2, 4),
               [](Count horizon) { return trivial_if(true, less(Rational(0), Rational(horizon - 1))); });

  claim.step("first-round", R"(R_1\le\tfrac12)")
      .note(R"(The $\tfrac12$ with which the proof starts. It also serves as the bound at $T=1$.)")
      .for_all(some_markets, [&](const Market& market) {
        return trivial_if(true, at_most(loss(market, fraction(1, 2)), fraction(1, 2)));
      });

  claim.step("median-lemma", R"(\max_p\mathbb E\,G_t(p)-\mathbb E[G_t(P_t)\mid P_t] = 2\left(\tfrac12-F(P_t)\right)^2)")
      .for_all(some_markets, fractions("P", 0, 1, 40), [&](const Market& market, const Rational& p) {
        return equal(loss(market, p), 2 * square(fraction(1, 2) - market.distribution().cdf(p)));
      });

  claim
      .step("two-sides",
            R"(\mathbb E\left(\tfrac12-F(P_t)\right)^2 = \mathbb E\,\nu[m,P_t]^2+\mathbb E\,\nu[P_t,m]^2 =: (I)+(II))")
      .note("Left: a double integral over the two central order statistics. Right: from the tail of the price.")
      .for_all(all_rounds, [](const Round& r) {
        return equal(fem_round_loss(r.market, r.k).value / 2, r.one + r.two, quadrature_error);
      });

  claim.step("minkowski", R"(\sqrt{(I)} \le \mathbb E\sqrt{\mathbb P[m\le V\le P_t\mid V]})")
      .for_all(all_rounds, [](const Round& r) { return at_most(std::sqrt(r.one), r.star, quadrature_error); });

  claim
      .step(
          "integrate-out-v",
          R"(\mathbb E\sqrt{\mathbb P[m\le V\le P_t\mid V]} = \int_{[m,1]}\sqrt{\mathbb P[x\le P_t]}\,d\nu(x) =: (\star))")
      .note("Left: with $V$ as the quantile of a uniform draw. Right: against the density.")
      .for_all(all_rounds, [](const Round& r) {
        const auto root_of_tail = [&](double x) { return std::sqrt(fem_price_tail(r.market, r.k, x)); };
        return equal(r.star, r.above_median(root_of_tail), quadrature_error);
      });
}

void check_tail_bound(Claim& claim) {
  const auto times = integers("t", 2, 40);
  const auto cdfs = fractions("F(x)", fraction(1, 2), 1, 20);

  claim.step("upper-order-statistic", R"(v\le w\implies\mathbb I\{x\le\tfrac{v+w}2\}\le\mathbb I\{x\le w\})")
      .note(
          R"(For the two central valuations $v$ and $w$. The mean of this is the paper's )"
          R"($\mathbb P[x\le P_t]\le\mathbb P[x\le V^{(t)}_{2(t-1)}]$, which is too close to call by quadrature across a gap in the support.)")
      .for_all(fractions("v", 0, 1, 10), fractions("w", 0, 1, 10), fractions("x", 0, 1, 20),
               [](const Rational& v, const Rational& w, const Rational& x) {
                 return v <= w ? at_most(indicator(x <= (v + w) / 2), indicator(x <= w)) : not_applicable();
               });

  claim
      .step("count-the-large-valuations",
            R"(\mathbb P\left[x\le V^{(t)}_{2(t-1)}\right]=\mathbb P\left[\sum_s B_s(x)\ge t-1\right])")
      .note(R"(Here $B_s(x)=\mathbb I\{x\le V_s\}$ has the parameter $1-F(x)$. The paper needs only $\le$.)")
      .for_all(times, cdfs, [](Count t, const Rational& cdf) {
        const Count k = t - 1;
        return equal(1 - incomplete_beta_integral(k, k - 1, cdf) / incomplete_beta_integral(k, k - 1),
                     count_tail(k, cdf));
      });

  claim
      .step(
          "centre-the-count",
          R"(\mathbb P\left[\sum_s B_s(x)\ge t-1\right] = \mathbb P\left[\frac{\sum_s B_s(x)}{2(t-1)}-(1-F(x))\ge F(x)-\tfrac12\right])")
      .for_all(times, cdfs, [](Count t, const Rational& cdf) {
        const Count n = 2 * (t - 1);
        const auto deviates = [&](Count sum) {
          return indicator(fraction(sum, n) - (1 - cdf) >= cdf - fraction(1, 2));
        };
        return equal(count_tail(t - 1, cdf), binomial_expectation(n, 1 - cdf, deviates));
      });

  const auto hoeffding = [](Count constant) {
    return [=](Count t, const Rational& cdf) {
      return chance_at_most(enclose(count_tail(t - 1, cdf)),
                            exp(enclose(-constant * (t - 1) * square(cdf - fraction(1, 2)))));
    };
  };
  claim.step("hoeffding", R"(\ldots\le e^{-4(t-1)\left(F(x)-\frac12\right)^2})").for_all(times, cdfs, hoeffding(4));
  claim
      .control("hoeffding-too-tight",
               R"(\mathbb P\left[\sum_s B_s(x)\ge t-1\right]\le e^{-5(t-1)\left(F(x)-\frac12\right)^2})")
      .for_all(integers("t", 2, 200), cdfs, hoeffding(5));
}

void check_integral(Claim& claim, const Grid<Round>& all_rounds) {
  const auto hoeffding_integral = [](const Round& r) {
    return r.above_median([&](double x) { return r.root_of_hoeffding(x); });
  };

  claim
      .step("bound-the-integrand",
            R"((\star)\le\int_{[m,1]}\sqrt{e^{-4(t-1)\left(\nu[0,x]-\frac12\right)^2}}\,d\nu(x))")
      .for_all(all_rounds, [&](const Round& r) { return at_most(r.star, hoeffding_integral(r), quadrature_error); });

  claim.step("change-of-variable", R"(\ldots = \int_{1/2}^1 e^{-2(t-1)\left(\frac12-u\right)^2}du)")
      .for_all(all_rounds, [&](const Round& r) { return equal(hoeffding_integral(r), r.gaussian, quadrature_error); });

  claim.step("extend-the-integral", R"(\ldots\le\frac1{\sqrt{2(t-1)}}\int_0^\infty e^{-r^2}dr)")
      .for_all(all_rounds, [&](const Round& r) {
        return at_most(r.gaussian, half_gaussian() / std::sqrt(2 * r.k), quadrature_error);
      });

  claim.step("gaussian-integral", R"(\ldots = \frac{\sqrt\pi}{2\sqrt2}\cdot\frac1{\sqrt{t-1}})")
      .for_all(integers("t", 2, 40), [&](Count t) {
        return equal(half_gaussian() / std::sqrt(2 * (t - 1)), std::sqrt(pi<double>() / 8) / std::sqrt(t - 1), {1e-12});
      });

  claim.step("bound-on-one", R"((I)\le\frac{\pi}{8(t-1)})").for_all(all_rounds, [](const Round& r) {
    return side_at_most_its_bound(r.one, r.k);
  });
}

// The paper says "analogously". This is that chain.
void check_lower_side(Claim& claim, const Grid<Round>& all_rounds) {
  // Far down the tail rounding leaves 1 - P(x <= P_t) at 1e-16 or so, and its root at 1e-8.
  constexpr Tolerance root_error = {1e-6};
  const auto star = [](const Round& r) {
    const auto root = [&](double u) { return std::sqrt(std::max(0.0, 1 - r.tail(u))); };
    return r.over(0, 0.5, root, 1e-7);
  };
  const auto hoeffding_integral = [](const Round& r) {
    return r.below_median([&](double x) { return r.root_of_hoeffding(x); });
  };

  claim.step("lower-order-statistic", R"(v\le w\implies\mathbb I\{\tfrac{v+w}2\le x\}\le\mathbb I\{v\le x\})")
      .note("The paper leaves $(II)$ to the reader. Its chain mirrors the one above, and starts here.")
      .for_all(fractions("v", 0, 1, 10), fractions("w", 0, 1, 10), fractions("x", 0, 1, 20),
               [](const Rational& v, const Rational& w, const Rational& x) {
                 return v <= w ? at_most(indicator((v + w) / 2 <= x), indicator(v <= x)) : not_applicable();
               });

  claim
      .step(
          "count-the-small-valuations",
          R"(\mathbb P\left[V^{(t-1)}_{2(t-1)}\le x\right]=\mathbb P\left[\sum_s\mathbb I\{V_s\le x\}\ge t-1\right]\le e^{-4(t-1)\left(\frac12-F(x)\right)^2})")
      .for_all(integers("t", 2, 40), fractions("F(x)", 0, fraction(1, 2), 20), [](Count t, const Rational& cdf) {
        const Count k = t - 1;
        const Rational tail = count_tail(k, 1 - cdf);
        return equal(incomplete_beta_integral(k - 1, k, cdf) / incomplete_beta_integral(k - 1, k), tail) &
               at_most(enclose(tail), exp(enclose(-4 * k * square(fraction(1, 2) - cdf))));
      });

  claim
      .step(
          "minkowski-below",
          R"(\sqrt{(II)}\le\int_{[0,m]}\sqrt{\mathbb P[P_t\le x]}\,d\nu(x)\le\int_{[0,m]}\sqrt{e^{-4(t-1)\left(\frac12-F(x)\right)^2}}\,d\nu(x))")
      .for_all(all_rounds, [&](const Round& r) {
        const double middle = star(r);
        return at_most(std::sqrt(r.two), middle, root_error) & at_most(middle, hoeffding_integral(r), root_error);
      });

  claim.step("change-of-variable-below", R"(\ldots=\int_{1/2}^1e^{-2(t-1)\left(\frac12-u\right)^2}du)")
      .note("From here on the two chains are one.")
      .for_all(all_rounds, [&](const Round& r) { return equal(hoeffding_integral(r), r.gaussian, quadrature_error); });

  claim.step("bound-on-two", R"((II)\le\frac{\pi}{8(t-1)})").for_all(all_rounds, [](const Round& r) {
    return side_at_most_its_bound(r.two, r.k);
  });
}

}  // namespace

double bound_on_one_side() { return square(half_gaussian()) / 2; }

void check_one_round(Claim& claim) {
  const auto all_rounds = rounds();
  check_decomposition(claim, all_rounds);
  check_tail_bound(claim);
  check_integral(claim, all_rounds);
  check_lower_side(claim, all_rounds);
}

}  // namespace brokerage::theorem_1
