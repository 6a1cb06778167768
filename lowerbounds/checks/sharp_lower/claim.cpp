// Our lower bound under full feedback: the tilts with tails of total width w, and e within h = (1 - w)/(2w) of 1/2.
#include <algorithm>
#include <cmath>

#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/checks/sharp_lower/cosine_prior.hpp>
#include <brokerage/theory/exact/fem.hpp>
#include <brokerage/theory/exact/fem_envelope.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/pairs.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>

namespace brokerage {
namespace sharp_lower {
namespace {

constexpr Count million = 1'000'000;

Grid<Rational> widths() { return fractions("w", fraction(11, 20), fraction(19, 20), 2); }
Grid<Rational> leans() { return fractions("(ε − 1/2)/h", -1, 1, 4); }

Rational reach(const Rational& w) { return (1 - w) / (2 * w); }
Rational epsilon(const Rational& w, const Rational& lean) { return fraction(1, 2) + lean * reach(w); }
Rational median(const Rational& w, const Rational& e) { return fraction(1, 2) - w * (e - fraction(1, 2)); }

Rational loss(const Rational& w, const Rational& e, const Rational& p) {
  return fraction(1, 2) - trade_probability_by_pairs(wide_tilt(w, e), p);
}

/// The mean posterior variance after n coins, by integrating polynomials over the prior.
Rational exact_variance(const Rational& w, Count n) {
  Rational sum = 0;
  for (Count heads = 0; heads <= n; ++heads) {
    const auto moment = [&](Count order) {
      return incomplete_beta_integral(heads + order, n - heads, epsilon(w, 1)) -
             incomplete_beta_integral(heads + order, n - heads, epsilon(w, -1));
    };
    sum += binomial_coefficient(n, heads) * (moment(2) - square(moment(1)) / moment(0));
  }
  return sum / (2 * reach(w));
}

/// The Fisher information of a valuation. The density is linear in e, so a difference gives its derivative.
Rational information(const Rational& w, const Rational& e) {
  Rational sum = 0;
  for (std::size_t part = 0; part < 3; ++part) {
    const auto mass = [&](const Rational& at) { return wide_tilt(w, at).pieces.at(part).mass; };
    sum += square(Rational(mass(1) - mass(0))) / mass(e);
  }
  return sum;
}

/// That of the cosine prior: the integral of its derivative squared, over itself.
double information_of_prior(double h) {
  const double pace = pi<double>() / (2 * h);
  return integrate([&](double y) { return square(2 * pace * std::sin(pace * y)) / h; }, {-h, h}).value;
}

void check_statement(Claim& claim) {
  const auto slopes_within = [](double share) {
    return at_most((1 - share) * million * fem_envelope_term(million - 1),
                   million * WideTilts().bayes_loss(million - 1), {1e-7});
  };
  claim.statement("slopes-meet", R"(T\,\ell_T\ge0.9\;T\,e_{T-1})")
      .note(
          R"($\ell_t$ is the Bayes loss of round $t$, below which no broker can go; $e_{t-1}$ bounds FEM's loss from above.)")
      .evaluate("T = 10^6, w = 0.95", [&] { return slopes_within(0.1); });
  claim.control("slopes-coincide", R"(T\,\ell_T\ge0.99\;T\,e_{T-1})").evaluate("T = 10^6, w = 0.95", [&] {
    return slopes_within(0.01);
  });
  claim
      .statement("closed-form",
                 R"(\text{Bayes regret}\ge w\,v\ln\left(1+\frac{2wh^2T}{\pi^2v}\right),\qquad v=\tfrac14-h^2)")
      .note(
          R"(Under the prior $\cos^2(\pi(\varepsilon-\tfrac12)/2h)/h$; no broker's worst regret is below it. It is computed from below, )"
          R"(with its error. As $w\to1$ the constant $wv$ tends to $\tfrac14$.)")
      .for_all(widths(), listed("T", {10, 10'000}), [](const Rational& w, Count t) {
        const WideTilts family = {to_double(w)};
        return regret_at_least(cosine_prior_regret(family, t), family.regret_lower_bound(t),
                               cosine_prior_loss(family, 1).value);
      });
  claim
      .step("fem-stays-above",
            R"(\text{FEM's regret at }\varepsilon=\tfrac12\ge w\,v\ln\left(1+\frac{2wh^2T}{\pi^2v}\right))")
      .note(
          "Not implied by the bound, which speaks of the worst market. But FEM loses about the same on each, and can "
          "be followed to far longer horizons.")
      .for_all(widths(), listed("T", {10, 10'000, million * million}), [](const Rational& w, Count t) {
        return at_most(WideTilts{to_double(w)}.regret_lower_bound(t),
                       fem_exact_regret(Market("", wide_tilt(w, fraction(1, 2))), t));
      });
}

void check_family(Claim& claim) {
  claim.step("lipschitz", R"(F_\varepsilon\text{ is a 2-Lipschitz cdf})")
      .for_all(widths(), leans(), [](const Rational& w, const Rational& lean) {
        const Distribution law(wide_tilt(w, epsilon(w, lean)));
        Comparison bounded = equal(law.cdf(1), Rational(1));
        for (const auto& knot : law.knots())
          bounded += at_most(knot.density, Rational(2)) & equal(knot.atom, Rational(0));
        return bounded;
      });
  const auto in_the_middle = [](const Rational& w, const Rational& lean) {
    const Rational m = Distribution(wide_tilt(w, epsilon(w, lean))).quantile(fraction(1, 2));
    return equal(m, median(w, epsilon(w, lean))) & at_most(w / 2, m) & at_most(m, 1 - w / 2);
  };
  claim
      .step(
          "median",
          R"(|\varepsilon-\tfrac12|\le h\implies m_\varepsilon=\tfrac12-w(\varepsilon-\tfrac12)\in[\tfrac w2,1-\tfrac w2])")
      .for_all(widths(), leans(), in_the_middle);
  claim.control("wider-prior", R"(|\varepsilon-\tfrac12|\le1.1\,h\implies\tfrac w2\le m_\varepsilon\le1-\tfrac w2)")
      .for_all(widths(), fractions("(ε − 1/2)/h", 0, fraction(11, 10), 1), in_the_middle);
  claim.step("loss", R"(\tfrac12-\mathbb E\,G(p)\ge2(\tilde p-m_\varepsilon)^2,\text{ with equality in the middle})")
      .note(
          R"($\tilde p$ is the point of the middle part nearest to $p$. So the best price is the posterior mean of $m_\varepsilon$, and it loses $2w^2$ times the posterior variance of $\varepsilon$.)")
      .for_all(widths(), leans(), fractions("p", 0, 1, 80),
               [](const Rational& w, const Rational& lean, const Rational& p) {
                 const Rational e = epsilon(w, lean);
                 const Rational nearest = std::clamp(p, Rational(w / 2), Rational(1 - w / 2));
                 const Rational quadratic = 2 * square(Rational(nearest - median(w, e)));
                 return nearest == p ? equal(quadratic, loss(w, e, p)) : at_most(quadratic, loss(w, e, p));
               });
  claim.step("coins", R"(\mathbb P[V\le\tfrac w2]=w\varepsilon,\qquad\mathbb P[V\ge1-\tfrac w2]=w(1-\varepsilon))")
      .note("Within each of the three parts the law is uniform, so the counts in the two tails are sufficient.")
      .for_all(widths(), leans(), [](const Rational& w, const Rational& lean) {
        const Rational e = epsilon(w, lean);
        const Distribution law(wide_tilt(w, e));
        return equal(law.cdf(w / 2), w * e) & equal(1 - law.cdf(1 - w / 2), w * (1 - e));
      });
}

void check_posterior(Claim& claim) {
  claim
      .step(
          "truncated-beta",
          R"(\mathbb E\operatorname{Var}(\varepsilon\mid n\text{ coins})\text{ by the product's recurrence}=\text{the same by integrals over the prior})")
      .note("The recurrence in doubles, against exact integrals of polynomials.")
      .for_all(widths(), listed("n", {0, 1, 2, 7, 40, 101}), [](const Rational& w, Count n) {
        return equal(WideTilts{to_double(w)}.posterior_variance(n), to_double(exact_variance(w, n)), {1e-13});
      });
  claim
      .step(
          "mix-over-coins",
          R"(\ell_t=2w^2\,\mathbb E\operatorname{Var}(\varepsilon\mid N\text{ coins}),\qquad N\sim\mathrm{Bin}(2(t-1),w))")
      .note("The program skips counts once there are many; here every count has its exact weight.")
      .for_all(widths(), listed("t", {1, 2, 20, 400}), [](const Rational& w, Count t) {
        const WideTilts family = {to_double(w)};
        const Rational mixed =
            binomial_expectation(2 * t - 2, w, [&](Count n) { return Rational(family.posterior_variance(n)); });
        return equal(family.bayes_loss(static_cast<double>(t - 1)), to_double(2 * w * w * mixed), {1e-13});
      });
  claim.step("sum-over-rounds", R"(\text{the Bayes regret that the product gives}=\sum_{t\le T}\ell_t)")
      .for_all(widths(), listed("T", {1, 2, 200}), [](const Rational& w, Count horizon) {
        const WideTilts family = {to_double(w)};
        double sum = 0;
        for (Count k = 0; k < horizon; ++k) sum += family.bayes_loss(static_cast<double>(k));
        return equal(family.bayes_regret(horizon), sum);
      });
  claim.step("limit-slope", R"(\text{the slope that the product gives}=w\,\mathbb E[\varepsilon(1-\varepsilon)])")
      .for_all(widths(), [](const Rational& w) {
        const Rational integral =
            incomplete_beta_integral(1, 1, epsilon(w, 1)) - incomplete_beta_integral(1, 1, epsilon(w, -1));
        return equal(WideTilts{to_double(w)}.limit_slope(), to_double(w * integral / (2 * reach(w))), {1e-15});
      });
  claim.step("limit", R"(1-\frac1{h\sqrt t}\le\frac{t\,\ell_t}{w\,\mathbb E[\varepsilon(1-\varepsilon)]}\le1)")
      .note(
          R"(The posterior is nearly normal, with variance $\varepsilon(1-\varepsilon)/(2wt)$, except within about $1/\sqrt t$ of the prior's ends.)")
      .for_all(widths(), listed("t", {100, 10'000, million}), [](const Rational& w, Count round) {
        const WideTilts family = {to_double(w)};
        const auto t = static_cast<double>(round);
        const double share = t * family.bayes_loss(t - 1) / family.limit_slope();
        return at_most(1 - 1 / (family.reach() * std::sqrt(t)), share, {1e-7}) & at_most(share, 1.0, {1e-7});
      });
}

void check_closed_form(Claim& claim) {
  claim
      .step(
          "information",
          R"(\int\frac{(\partial_\varepsilon f_\varepsilon)^2}{f_\varepsilon}=\frac w{\varepsilon(1-\varepsilon)}\le\frac wv)")
      .for_all(widths(), leans(), [](const Rational& w, const Rational& lean) {
        const Rational e = epsilon(w, lean);
        return equal(information(w, e), w / (e * (1 - e))) &
               at_most(information(w, e), w / (fraction(1, 4) - square(reach(w))));
      });
  const auto rounds = listed("t", {1, 2, 15, 250, 4000, 60'000, million});
  const auto van_trees = [](double share_of_information) {
    return [=](const Rational& w, Count t) {
      const WideTilts family = {to_double(w)};
      return at_most(family.van_trees_loss(share_of_information * static_cast<double>(t - 1)),
                     cosine_prior_loss(family, t));
    };
  };
  claim.step("van-trees", R"(\text{Bayes loss of round }t\ge\frac{2w^2}{2(t-1)w/v+\pi^2/h^2})")
      .note(
          R"(Van Trees's inequality, under the cosine prior. The second control shows how tight it has become by $t=10^6$.)")
      .for_all(widths(), rounds, van_trees(1));
  claim.control("half-the-information", R"(\text{Bayes loss of round }t\ge\frac{2w^2}{(t-1)w/v+\pi^2/h^2})")
      .for_all(widths(), rounds, van_trees(0.5));
  claim
      .control("one-percent-less-information",
               R"(\text{Bayes loss of round }t\ge\frac{2w^2}{1.98\,(t-1)w/v+\pi^2/h^2})")
      .evaluate("w = 0.95, t = 10^6", [&] { return van_trees(0.99)(fraction(19, 20), million); });
  claim
      .step(
          "the-constant",
          R"(\int_0^T\frac{2w^2\,dk}{2k\,I(\tfrac12+h)+I_{\text{prior}}}=w\,v\ln\left(1+\frac{2wh^2T}{\pi^2v}\right))")
      .note(
          "Left: from the Fisher informations of the market and of the prior. Right: the formula that the product "
          "uses. Its bound for one round must be the integrand.")
      .for_all(widths(), listed("T", {1, 1000, million}), [](const Rational& w, Count horizon) {
        const WideTilts family = {to_double(w)};
        const double of_valuation = to_double(information(w, epsilon(w, 1)));
        const double of_prior = information_of_prior(to_double(reach(w)));
        const auto bound = [&](double k) { return to_double(2 * w * w) / (2 * k * of_valuation + of_prior); };
        const auto t = static_cast<double>(horizon);
        return equal(integrate(bound, {0, t}), family.regret_lower_bound(horizon)) &
               equal(family.van_trees_loss(t) / bound(t), 1, {1e-12});
      });
  claim
      .step("sum-to-integral",
            R"(\sum_{t\le T}\frac{2w^2}{2(t-1)w/v+\pi^2/h^2}\ge w\,v\ln\left(1+\frac{2wh^2T}{\pi^2v}\right))")
      .for_all(widths(), listed("T", {1, 10, 1000, million}), [](const Rational& w, Count t) {
        const WideTilts family = {to_double(w)};
        double sum = 0;
        for (Count k = 0; k < t; ++k) sum += family.van_trees_loss(static_cast<double>(k));
        return at_most(family.regret_lower_bound(t), sum, {1e-9});
      });
}

void check(Claim& claim, const CheckContext& /*context*/) {
  check_statement(claim);
  check_family(claim);
  check_posterior(claim);
  check_closed_form(claim);
}

}  // namespace
}  // namespace sharp_lower

ClaimSpec sharp_lower_claim() {
  return {
      {.id = "sharp-lower",
       .title = "Sharp lower bound",
       .summary = "Ours: no broker has a constant below 1/4 in front of ln T",
       .statement =
           R"(Choose $w$ between $\tfrac12$ and 1, and put $h=(1-w)/(2w)$. For every full-feedback broker and every $T$, some 2-Lipschitz cdf gives regret at least $w(\tfrac14-h^2)\ln T-O(1)$. As $w\to1$, that meets FEM's $\tfrac14\ln T$.)",
       .origin = Origin::ours},
      sharp_lower::check};
}

}  // namespace brokerage
