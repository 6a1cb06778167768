// Our lower bound under full feedback: the tilts with tails of total width w, and e within h = (1 - w)/(2w) of 1/2.
#include <array>

#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/wide_tilts.hpp>
#include <brokerage/theory/checks/detail/shorthand.hpp>
#include <brokerage/theory/exact/fem.hpp>
#include <brokerage/theory/exact/fem_envelope.hpp>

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

/// Visits the likely counts of Binomial(n, p), for any p from `low` to `high`. All that is summed over them is smooth,
/// so `fineness` counts for each standard deviation are enough.
template <class Visit>
void for_likely_counts(Count trials, double low, double high, int fineness, const Visit& visit) {
  const double n = real(trials);
  const double margin = 4 * std::sqrt(n) + 10;
  const auto stride = std::max<Count>(1, static_cast<Count>(std::sqrt(n * high * (1 - high)) / fineness));
  const auto last = static_cast<Count>(std::min(n, n * high + margin));
  for (auto count = static_cast<Count>(std::max(0.0, n * low - margin)); count <= last; count += stride)
    visit(count, real(stride));
}

/// The mean posterior variance of e, by the midpoint rule on the part of the prior that each posterior reaches.
double mean_variance(double h, Count coins, int fineness) {
  const double n = real(coins);
  const int nodes = fineness * static_cast<int>(25 + 5 * h * std::sqrt(n) / std::sqrt(0.25 - h * h) / 2);
  std::vector<std::array<double, 4>> prior;  // e - 1/2, its weight, ln e and ln(1 - e).
  for (int node = 0; node < nodes; ++node) {
    const double lean = (2 * node + 1.0) / nodes - 1;
    prior.push_back({lean * h, 2 * square(std::cos(pi<double>() * lean / 2)) / nodes, std::log(0.5 + lean * h),
                     std::log(0.5 - lean * h)});
  }
  double risk = 0;
  for_likely_counts(coins, 0.5 - h, 0.5 + h, fineness, [&](Count count, double stride) {
    const double heads = real(count);
    const double centre = (heads + 1) / (n + 2) - 0.5;
    const double margin = 4.5 / std::sqrt(n + 1);
    const double log_ways = -std::log(n + 1) + std::log(Beta{heads + 1, n - heads + 1}.density(0.5 + centre)) -
                            heads * std::log(0.5 + centre) - (n - heads) * std::log(0.5 - centre);
    std::array<double, 3> moments = {};
    auto node =
        std::partition_point(prior.begin(), prior.end(), [&](const auto& at) { return at[0] < centre - margin; });
    for (; node != prior.end() && node->front() <= centre + margin; ++node) {
      const auto [y, weight, log_heads, log_tails] = *node;
      const double mass = weight * std::exp(log_ways + heads * log_heads + (n - heads) * log_tails);
      moments = {moments[0] + mass, moments[1] + mass * (y - centre), moments[2] + mass * square(y - centre)};
    }
    if (moments[0] > 0) risk += stride * (moments[2] - moments[1] * (moments[1] / moments[0]));
  });
  return risk;
}

double loss_at_fineness(const WideTilts& family, Count valuations, int fineness) {
  const double n = real(valuations);
  double risk = 0;
  for_likely_counts(valuations, family.tails, family.tails, fineness, [&](Count count, double stride) {
    const double coins = real(count);
    const double chance = stride * Beta{coins + 1, n - coins + 1}.density(family.tails) / (n + 1);
    if (chance > 1e-10) risk += chance * mean_variance(family.reach(), count, fineness);
  });
  return 2 * square(family.tails) * risk;
}

/// The least expected loss of round t under van Trees's prior, cos^2(pi (e - 1/2)/(2h))/h. Its error is the change when
/// every step of the quadrature is halved.
Approximation cosine_prior_loss(const WideTilts& family, Count round) {
  const double fine = loss_at_fineness(family, 2 * round - 2, 2);
  return {fine, std::abs(fine - loss_at_fineness(family, 2 * round - 2, 1)) + 1e-8 * fine};
}

/// At most the sum of those losses. More data never hurts, so each of a block of rounds loses at least what its last
/// one does; a block is a tenth as long as all before it.
Approximation cosine_prior_regret(const WideTilts& family, Count horizon) {
  Approximation regret;
  for (Count played = 0; played < horizon;) {
    const Count block = std::min(1 + played / 10, horizon - played);
    const auto [loss, error] = cosine_prior_loss(family, played += block);
    regret += {real(block) * loss, real(block) * error};
  }
  return regret;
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
        return equal(family.bayes_loss(real(t - 1)), to_double(2 * w * w * mixed), {1e-13});
      });
  claim.step("sum-over-rounds", R"(\text{the Bayes regret that the product gives}=\sum_{t\le T}\ell_t)")
      .for_all(widths(), listed("T", {1, 2, 200}), [](const Rational& w, Count horizon) {
        const WideTilts family = {to_double(w)};
        double sum = 0;
        for (Count k = 0; k < horizon; ++k) sum += family.bayes_loss(real(k));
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
        const double t = real(round);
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
      return at_most(family.van_trees_loss(share_of_information * real(t - 1)), cosine_prior_loss(family, t));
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
        const double t = real(horizon);
        return equal(integrate(bound, {0, t}), family.regret_lower_bound(horizon)) &
               equal(family.van_trees_loss(t) / bound(t), 1, {1e-12});
      });
  claim
      .step("sum-to-integral",
            R"(\sum_{t\le T}\frac{2w^2}{2(t-1)w/v+\pi^2/h^2}\ge w\,v\ln\left(1+\frac{2wh^2T}{\pi^2v}\right))")
      .for_all(widths(), listed("T", {1, 10, 1000, million}), [](const Rational& w, Count t) {
        const WideTilts family = {to_double(w)};
        double sum = 0;
        for (Count k = 0; k < t; ++k) sum += family.van_trees_loss(real(k));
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
