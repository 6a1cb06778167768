// Theorem 2: no broker loses less than the one who posts the posterior mean of the median.
#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/checks/theorem_2/parts.hpp>

namespace brokerage::theorem_2 {
namespace {

Rational reward(const Rational& epsilon, const Rational& p) { return trade_probability_by_pairs(tilt(epsilon), p); }

/// The integral over e of e^heads (1 - e)^tails q(e), for a quadratic q known by its values at 0, 1/2 and 1.
Rational weighted_integral(Count heads, Count tails, const std::function<Rational(const Rational&)>& q) {
  const Rational at_0 = q(0);
  const Rational at_1 = q(1);
  return at_0 * incomplete_beta_integral(heads, tails + 2) + at_1 * incomplete_beta_integral(heads + 2, tails) +
         (4 * q(half) - at_0 - at_1) * incomplete_beta_integral(heads + 1, tails + 1);
}

Rational posterior_mean(Count heads, Count tails) {
  return incomplete_beta_integral(heads + 1, tails) / incomplete_beta_integral(heads, tails);
}

using Loss = std::function<Rational(const Rational& epsilon, Count heads, Count tails)>;

/// The mean loss over e and over n coins, all revealed.
Rational revealed_risk(Count n, const Loss& loss) {
  Rational risk = 0;
  for (Count heads = 0; heads <= n; ++heads) {
    const auto given = [&](const Rational& epsilon) { return loss(epsilon, heads, n - heads); };
    risk += binomial_coefficient(n, heads) * weighted_integral(heads, n - heads, given);
  }
  return risk;
}

/// The same as a broker sees it: a valuation shows its coin with chance 1/4.
Rational seen_risk(Count n, const Loss& loss) {
  return binomial_expectation(n, fraction(1, 4), [&](Count coins) { return revealed_risk(coins, loss); });
}

/// The mean loss over n valuations, for one e.
Rational risk_at(const Rational& epsilon, Count n, const Loss& loss) {
  return multinomial_expectation(n, {epsilon / 4, (1 - epsilon) / 4, fraction(3, 4)},
                                 [&](const Counts& counts) { return loss(epsilon, counts[0], counts[1]); });
}

/// A broker whose price depends on how many valuations fell in the lowest and in the highest eighth.
using Rule = std::function<Rational(Count heads, Count tails)>;

Rational bayes_price(Count heads, Count tails) { return tilt_median(posterior_mean(heads, tails)); }

Grid<Rule> rules() {
  Grid<Rule> grid = {
      {"four brokers: always 1/2, the plug-in median, the posterior median, one that strays into the tails"}};
  grid.add("always 1/2", [](Count, Count) { return half; });
  grid.add("plug-in", [](Count heads, Count tails) {
    return heads + tails == 0 ? half : tilt_median(fraction(heads, heads + tails));
  });
  grid.add("posterior", bayes_price);
  grid.add("straying", [](Count heads, Count tails) { return fraction(tails, heads + tails + 1); });
  return grid;
}

Loss cdf_loss(const Rule& rule) {
  return [=](const Rational& e, Count heads, Count tails) {
    return 2 * square(half - tilt_cdf(e, clamp_to_middle(rule(heads, tails))));
  };
}

Loss distance_loss(const Rule& rule) {
  return [=](const Rational& e, Count heads, Count tails) {
    return 2 * square(tilt_median(e) - clamp_to_middle(rule(heads, tails)));
  };
}

void check_reductions(Claim& claim) {
  // The loss of the prices 1/4, 1/2 and 3/4 is convex in the masses of the four quarters. So on the 2-Lipschitz cdfs it
  // is largest at one of the six laws that fill two quarters. Every price never trades in one of those.
  const auto worst_loss = [](const std::vector<Rational>& equally_likely_prices) {
    Rational worst = 0;
    for (Count i = 0; i < 4; ++i) {
      for (Count j = 0; j < i; ++j) {
        const Mixture law = {
            .pieces = {{fraction(i, 4), fraction(i + 1, 4), half}, {fraction(j, 4), fraction(j + 1, 4), half}}};
        Rational loss = 0;
        for (const auto& p : equally_likely_prices) loss += half - trade_probability_by_pairs(law, p);
        worst = std::max(worst, loss / equally_likely_prices.size());
      }
    }
    return worst;
  };
  claim
      .step(
          "randomising-never-helps",
          R"(\min_p\max_{\nu\in\mathcal D_2}R_1^\nu(p)\le\max_{\nu\in\mathcal D_2}R_1^\nu\left(\text{a fair draw from }\{\tfrac14,\tfrac12,\tfrac34\}\right))")
      .wrong(
          R"(The proof remarks that randomising never lowers the minimax regret. At $T=1$ it does: from $\tfrac12$ to at most $\tfrac13$. )"
          R"(That witness is outside the theorem's range $T\ge144$, and we know of none inside it.)")
      .evaluate("T = 1, the six extreme laws, prices in steps of 1/48", [&] {
        Rational deterministic = 1;
        for (const auto& p : places().values) deterministic = std::min(deterministic, worst_loss({p}));
        return at_most(deterministic, worst_loss({fraction(1, 4), half, fraction(3, 4)}));
      });
  claim
      .repair(
          "bayes-covers-both",
          R"(\mathbb E_E\,[\text{loss of a rule, or of a fair draw between it and }\tfrac12]\ge\mathbb E_E\,[\text{loss of the posterior rule}])")
      .note(
          "The proof bounds an average over the prior. A randomised broker averages deterministic ones, so it is "
          "covered too.")
      .for_all(rules(), listed("t", {1, 2, 5, 13}), [](const Rule& rule, Count t) {
        const Rational least = seen_risk(2 * t - 2, cdf_loss(bayes_price));
        const Loss on_a_coin = [&](const Rational& e, Count heads, Count tails) {
          return (cdf_loss(rule)(e, heads, tails) + distance_loss([](Count, Count) { return half; })(e, heads, tails)) /
                 2;
        };
        const Rational plain = seen_risk(2 * t - 2, cdf_loss(rule));
        return trivial_if(plain == least, at_most(least, plain) & at_most(least, seen_risk(2 * t - 2, on_a_coin)));
      });

  claim.step("clamping", R"(\mathbb E\,G_\varepsilon(\tilde\alpha)\ge\mathbb E\,G_\varepsilon(\alpha))")
      .note(R"($\tilde\alpha$ is $\alpha$ within $[\tfrac18,\tfrac78]$, and $\tfrac12$ otherwise.)")
      .for_all(tilts(), places(), [](const Rational& e, const Rational& p) {
        const Rational clamped = clamp_to_middle(p);
        return at_most(reward(e, p), reward(e, clamped)) &
               is_true(clamped == (abs(p - half) <= fraction(3, 8) ? p : half), "the price is clamped otherwise");
      });

  claim.step("median", R"(F_\varepsilon(x)=\tfrac12\iff x=m_\varepsilon=\tfrac{5-2\varepsilon}8)")
      .for_all(tilts(), places(), [](const Rational& e, const Rational& x) {
        const Distribution law(tilt(e));
        return equal(law.cdf(tilt_median(e)), half) &
               equal(Rational(sign(law.cdf(x) - half)), Rational(sign(x - tilt_median(e))));
      });
}

void check_bayesian_links(Claim& claim) {
  const auto early = listed("t", {2, 5, 13});

  claim.step("drop-twelve-rounds", R"(\mathbb E[G_\varepsilon(m_\varepsilon)-G_\varepsilon(p)]\ge0)")
      .note("So the sum may start at $t=13$.")
      .for_all(tilts(), places(),
               [](const Rational& e, const Rational& p) { return at_most(reward(e, p), reward(e, tilt_median(e))); });

  claim
      .step(
          "spade",
          R"(\spadesuit\quad\mathbb E[G_\varepsilon(m_\varepsilon)-G_\varepsilon(p)]=2\left(\tfrac12-F_\varepsilon(p)\right)^2)")
      .for_all(tilts(), places(), [](const Rational& e, const Rational& p) {
        return equal(reward(e, tilt_median(e)) - reward(e, p), 2 * square(half - tilt_cdf(e, p)));
      });

  claim
      .step(
          "circle",
          R"(\circ\quad\max_{4\varepsilon\in\mathbb N}\sum_{t=13}^T\mathbb E\,2\left(\tfrac12-F_\varepsilon(\tilde\alpha_t)\right)^2\ge\sum_{t=13}^T\mathbb E\,2\left(\tfrac12-F_E(\tilde\alpha_t)\right)^2)")
      .for_all(rules(), listed("T", {13, 15}), [](const Rule& rule, Count horizon) {
        const auto tried = fractions("ε", 0, 1, 4).values;
        std::vector<Rational> sums(tried.size());
        Rational mean = 0;
        for (Count t = 13; t <= horizon; ++t) {
          mean += seen_risk(2 * t - 2, cdf_loss(rule));
          for (std::size_t i = 0; i < tried.size(); ++i) sums[i] += risk_at(tried[i], 2 * t - 2, cdf_loss(rule));
        }
        return at_most(mean, *std::max_element(sums.begin(), sums.end()));
      });

  claim
      .step(
          "club",
          R"(\clubsuit\quad\mathbb E\,2\left(\tfrac12-F_E(\tilde\alpha_t)\right)^2=2\,\mathbb E\left(m_E-\tilde\alpha_t\right)^2)")
      .note(R"(The paper prints $\alpha_t$ on the right, for $\tilde\alpha_t$.)")
      .for_all(rules(), early, [](const Rule& rule, Count t) {
        return equal(seen_risk(2 * t - 2, cdf_loss(rule)), seen_risk(2 * t - 2, distance_loss(rule)));
      });

  claim.step("heart", R"(\heartsuit\quad\ldots\ge2\,\mathbb E\left(m_E-\mathbb E[m_E\mid B,D,U]\right)^2)")
      .for_all(rules(), early, [](const Rule& rule, Count t) {
        return at_most(revealed_risk(2 * t - 2, distance_loss(bayes_price)), seen_risk(2 * t - 2, distance_loss(rule)));
      });
}

void check_diamond(Claim& claim) {
  claim.step("diamond-reason", R"(E\perp D\implies\mathbb E[E\mid B,D]=\mathbb E[E\mid B])")
      .wrong(
          R"(The paper's reason for $\diamondsuit$ is that $E$ is independent of $(D,U)$. That alone is not enough: let $E$ and $D$ be fair bits, and $B$ their sum modulo 2.)")
      .for_all(integers("B", 0, 1), integers("D", 0, 1), [](Count b, Count d) {
        const auto mean_given = [&](bool d_too) {
          Rational sum = 0;
          Rational count = 0;
          for_each_sequence(2, 2, [&](const Counts& bits) {
            const Rational fits = indicator((bits[0] + bits[1]) % 2 == b && (!d_too || bits[1] == d));
            sum += fits * bits[0];
            count += fits;
          });
          return sum / count;
        };
        return equal(mean_given(true), mean_given(false));
      });
  claim.repair("jointly-independent", R"((E,B)\perp(D,U))")
      .note(
          R"(This is enough, and the construction has it. Compared as densities: that of $(E,B,D,V)$, worked out from the tilt's own law, is a product.)")
      .for_all(fractions("E", fraction(1, 10), fraction(9, 10), 8), integers("B", 0, 1), integers("D", 0, 1),
               fractions("U", fraction(1, 5), fraction(4, 5), 3),
               [](const Rational& e, Count b, Count d, const Rational& u) {
                 const auto valuation = [&](const Rational& at) { return tilt_valuation({d == 1, b == 1, at}); };
                 const Rational coin = b == 1 ? e : 1 - e;
                 const Rational joint =
                     tilt_density(e, valuation(u)) * (valuation(1) - valuation(0)) * (d == 1 ? 1 : coin);
                 return equal(joint, coin * fraction(d == 1 ? 1 : 3, 4));
               });

  claim.step("diamond", R"(\diamondsuit\quad\mathbb E[m_E\mid B,D,U]=\mathbb E[m_E\mid B])")
      .note("Left: from the density of the valuations, times the chance of the coins that they do not show.")
      .for_all(integers("pattern of B and D on four valuations", 0, 255), [](Count pattern) {
        Count heads = 0;
        for (int s = 0; s < 4; ++s) heads += pattern >> s & 1;
        const auto likelihood = [&](double x) {
          const Rational e(x);
          Rational product = 1;
          for (int s = 0; s < 4; ++s) {
            const TiltDraw draw = {(pattern >> (s + 4) & 1) == 1, (pattern >> s & 1) == 1, fraction(s + 1, 5)};
            product *= tilt_density(e, tilt_valuation(draw));
            if (!draw.in_tails) product *= draw.coin ? e : 1 - e;
          }
          return to_double(product);
        };
        const auto weighted = [&](double e) { return to_double(tilt_median(Rational(e))) * likelihood(e); };
        return equal(integrate(weighted, {0, 1}).value / integrate(likelihood, {0, 1}).value,
                     to_double(bayes_price(heads, 4 - heads)), {1e-12});
      });
}

void check_posterior_mean(Claim& claim) {
  const Loss squared_error = [](const Rational& e, Count heads, Count tails) {
    return square(e - posterior_mean(heads, tails));
  };
  claim
      .step(
          "rescale",
          R"(2\,\mathbb E\left(m_E-\mathbb E[m_E\mid B]\right)^2=\tfrac18\,\mathbb E\left(E-\mathbb E[E\mid B]\right)^2)")
      .for_all(rounds(), [&](Count t) {
        return equal(revealed_risk(2 * t - 2, distance_loss(bayes_price)), revealed_risk(2 * t - 2, squared_error) / 8);
      });

  const auto heads_seen = integers("S", 0, 24);
  claim.step("posterior", R"(E\mid B\sim\mathrm{Beta}(S+1,\,n-S+1))")
      .note("Bayes' rule in rationals, against Boost's cdf. $S$ counts the heads among $n=2(t-1)$ coins.")
      .for_all(rounds(), heads_seen, fractions("x", 0, 1, 8), [](Count t, Count heads, const Rational& x) {
        const Count n = 2 * t - 2;
        const Rational cdf = incomplete_beta_integral(heads, n - heads, x) / incomplete_beta_integral(heads, n - heads);
        return equal(to_double(cdf), coin_posterior(heads, n).cdf(to_double(x)), {1e-12});
      });

  claim.step("asterisk", R"(*\quad\mathbb E[E\mid B]=\frac{S+1}{2t})")
      .for_all(rounds(), heads_seen, [](Count t, Count heads) {
        return equal(posterior_mean(heads, 2 * t - 2 - heads), fraction(heads + 1, 2 * t));
      });
  claim.control("posterior-off-by-one", R"(\mathbb E[E\mid B]=\frac{S+1}{2t-1})")
      .for_all(rounds(), heads_seen, [](Count t, Count heads) {
        return equal(posterior_mean(heads, 2 * t - 2 - heads), fraction(heads + 1, 2 * t - 1));
      });

  claim
      .step(
          "condition-on-e",
          R"(\mathbb E\left(E-\tfrac{S+1}{2t}\right)^2=\int_0^1\mathbb E\left(\varepsilon-\tfrac{S_\varepsilon+1}{2t}\right)^2d\varepsilon=\frac1{12t})")
      .note("The integrand is a quadratic, so Simpson's rule is exact. The closed form is ours.")
      .for_all(rounds(), [&](Count t) {
        const auto at = [&](const Rational& e) {
          return binomial_expectation(2 * t - 2, e,
                                      [&](Count heads) { return square(e - fraction(heads + 1, 2 * t)); });
        };
        const Rational integral = (at(0) + 4 * at(half) + at(1)) / 6;
        return equal(revealed_risk(2 * t - 2, squared_error), integral) & equal(integral, fraction(1, 12 * t));
      });
}

}  // namespace

void check_bayes_regret(Claim& claim) {
  claim
      .statement(
          "bayes-regret",
          R"(\text{Bayes regret}=\frac1{48}\sum_{t=1}^T\mathbb E\frac1{K_t+2},\quad K_t\sim\mathrm{Bin}\left(2t-2,\tfrac14\right);\qquad\frac{H_T}{96}\text{ with all coins revealed})")
      .note("The closed forms behind the check above, against an enumeration of every sample.")
      .for_all(integers("T", 1, 10), [](Count horizon) {
        Rational seen = 0;
        Rational revealed = 0;
        for (Count t = 1; t <= horizon; ++t) {
          seen += seen_risk(2 * t - 2, cdf_loss(bayes_price));
          revealed += revealed_risk(2 * t - 2, cdf_loss(bayes_price));
        }
        return equal(tilt_bayes_regret(horizon), to_double(seen)) & equal(revealed, harmonic_number(horizon) / 96) &
               equal(tilt_bayes_regret_with_coins_revealed(horizon), to_double(revealed));
      });
}

void check_bayesian_argument(Claim& claim) {
  check_reductions(claim);
  check_bayesian_links(claim);
  check_diamond(claim);
  check_posterior_mean(claim);
}

}  // namespace brokerage::theorem_2
