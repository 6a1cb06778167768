// Theorem 6: the steps of its proof (Appendix D). Psi-hat is built from 2t valuations.
#include <brokerage/theory/checks/theorem_6/parts.hpp>

namespace brokerage::theorem_6 {
namespace {

/// One sample of a market of atoms, seen through one formula for Psi.
struct Sample {
  Rational kolmogorov = 0;  ///< sup |F-hat - F|
  Rational deviation = 0;   ///< sup |Psi-hat - Psi|
  Rational best_psi = -1;   ///< Psi and Psi-hat at p*, the maximiser of Psi.
  Rational best_estimate;
  Rational posted_psi;  ///< Psi and Psi-hat at P, the best sample point, which the broker posts.
  Rational posted_estimate = -1;

  // Both functions are constant between atoms, so the atoms and the gaps after them cover every price.
  Sample(PsiFormula formula, const std::vector<Rational>& masses, const Counts& counts, Count size) {
    Rational cdf = 0;
    Rational empirical_cdf = 0;
    for (std::size_t i = 0; i < masses.size(); ++i) {
      cdf += masses[i];
      empirical_cdf += fraction(counts[i], size);
      kolmogorov = std::max(kolmogorov, abs(empirical_cdf - cdf));
      for (const int on_atom : {1, 0}) {
        const auto psi = scaled_psi<Rational>(formula, cdf, on_atom * masses[i], 1);
        const auto estimate = scaled_psi<Rational>(formula, empirical_cdf, fraction(on_atom * counts[i], size), 1);
        deviation = std::max(deviation, abs(estimate - psi));
        if (psi > best_psi) std::tie(best_psi, best_estimate) = std::tie(psi, estimate);
        if (on_atom * counts[i] > 0 && estimate > posted_estimate)
          std::tie(posted_psi, posted_estimate) = std::tie(psi, estimate);
      }
    }
  }
};

/// The exact law of the sample after t rounds.
struct SampleLaw {
  Count t;
  std::vector<std::pair<Rational, Sample>> outcomes;

  [[nodiscard]] Rational mean(const std::function<Rational(const Sample&)>& f) const {
    Rational sum = 0;
    for (const auto& [probability, sample] : outcomes) sum += probability * f(sample);
    return sum;
  }

  [[nodiscard]] Comparison always(const std::function<Comparison(const Sample&)>& compare) const {
    Comparison worst = not_applicable();
    for (const auto& outcome : outcomes) worst += compare(outcome.second);
    return worst;
  }

  [[nodiscard]] Rational mean_deviation() const {
    return mean([](const Sample& s) { return s.deviation; });
  }

  [[nodiscard]] Rational kolmogorov_tail(const Rational& level) const {
    return mean([&](const Sample& s) { return indicator(s.kolmogorov >= level); });
  }
};

Grid<SampleLaw> sample_laws(PsiFormula formula) {
  const auto family = markets({counterexample, "atoms:0=0.9,1=0.1", "atoms:0=0.2,0.5=0.35,1=0.45", "four-atoms:1/8"});
  Grid<SampleLaw> grid = {{family.labels.range + "; every sample, for t = 1, 2, 3, 5, 8, and 50 and 200 on two atoms"}};
  for (const Market& market : family.values) {
    std::vector<Rational> masses;
    for (const auto& atom : market.distribution().mixture().atoms) masses.push_back(atom.mass);
    for (const Count t : {1, 2, 3, 5, 8, 50, 200}) {
      if (t > 8 && masses.size() > 2) break;
      SampleLaw law = {t, {}};
      for_each_multinomial(2 * t, masses, [&](const Counts& counts, const Rational& probability) {
        law.outcomes.emplace_back(probability, Sample(formula, masses, counts, 2 * t));
      });
      grid.add(fmt::format("{}, t = {}", market.name(), t), std::move(law));
    }
  }
  return grid;
}

void check_deviation(Claim& claim, const Grid<SampleLaw>& samples) {
  const auto levels = fractions("ε", fraction(1, 20), 2, 39);

  claim.step("deviation", R"(\sup_p|\Psi-\hat\Psi|\le4\sup_p|\hat F-F|)")
      .note(R"(For each sample, with the printed $\Psi$. It implies the paper's inequality between the two tails.)")
      .for_all(samples, [](const SampleLaw& e) {
        return e.always([](const Sample& s) { return at_most(s.deviation, 4 * s.kolmogorov); });
      });

  claim.step("dkw", R"(\mathbb P\left[\sup_p|\hat F-F|\ge\tfrac\varepsilon4\right]\le2e^{-\varepsilon^2t/4})")
      .for_all(samples, levels, [](const SampleLaw& e, const Rational& level) {
        return chance_at_most(enclose(e.kolmogorov_tail(level / 4)), 2 * exp(enclose(-square(level) * e.t / 4)));
      });

  const auto mixed = markets({"0.55*uniform:0,1/2+0.45*atoms:0.8=1", "four-atoms:1/8", "0.9*uniform+0.1*atoms:1=1"});
  const auto semicontinuous = [](PsiFormula formula) {
    return [=](const Market& market) {
      Comparison worst = not_applicable();
      for (const auto& knot : market.distribution().knots()) {
        const Split s = market.distribution().split_at(knot);
        const auto here = scaled_psi<Rational>(formula, s.cdf(), s.at, 1);
        worst += at_most(2 * s.below * (1 - s.below), here) & at_most(2 * s.cdf() * s.above, here);
      }
      return worst;
    };
  };
  claim.step("semicontinuity", R"(\limsup_{q\to p}\Psi(q)\le\Psi(p))")
      .wrong(R"(The printed $\Psi$ dips at an atom with $3\,\mathbb P[V<p]+a>2$, so it is not upper semicontinuous.)")
      .for_all(mixed, semicontinuous(printed));
  claim.repair("corrected-semicontinuity", R"(\limsup_{q\to p}\Psi(q)\le\Psi(p)\text{ for the corrected }\Psi)")
      .for_all(mixed, semicontinuous(corrected));
}

/// The integral of DKW's bound for 2t samples, if Psi-hat errs by at most `factor` times the Kolmogorov distance.
Approximation tail_integral(Count t, double factor) {
  const double samples = real(2 * t);
  return integrate([&](double level) { return 2 * std::exp(-2 * samples * square(level / factor)); },
                   {0, 5 * factor / std::sqrt(samples)});
}

/// 1 for the first round, and twice the tail's integral for each later one. That falls as 1/sqrt(t), and the sum of
/// those is at most 2 sqrt(T - 1).
double last_line(Count horizon, double factor) {
  return 1 + 2 * tail_integral(1, factor).value * 2 * std::sqrt(real(horizon - 1));
}

void check_one_round(Claim& claim, const Grid<SampleLaw>& samples) {
  claim.step("three-terms", R"(\hat\Psi(p^\star)-\hat\Psi(P)\le0)")
      .note(
          R"(The middle one of the three terms into which the proof splits $\Psi(p^\star)-\Psi(P)$. $P$ is the best sample point.)")
      .for_all(samples, [](const SampleLaw& e) {
        return e.always([](const Sample& s) { return at_most(s.best_estimate, s.posted_estimate); });
      });

  claim.step("twice-the-deviation", R"(\mathbb E[\Psi(p^\star)-\Psi(P)]\le2\,\mathbb E\sup_p|\Psi-\hat\Psi|)")
      .for_all(samples, [](const SampleLaw& e) {
        return at_most(e.mean([](const Sample& s) { return s.best_psi - s.posted_psi; }), 2 * e.mean_deviation());
      });

  claim
      .step(
          "layer-cake",
          R"(\mathbb E\sup_p|\Psi-\hat\Psi| = \int_0^\infty\mathbb P\left[\sup_p|\Psi-\hat\Psi|\ge\varepsilon\right]d\varepsilon)")
      .for_all(samples, [](const SampleLaw& e) {
        auto sorted = e.outcomes;
        std::sort(sorted.begin(), sorted.end(),
                  [](const auto& a, const auto& b) { return a.second.deviation < b.second.deviation; });
        Rational area = 0;
        Rational tail = 1;
        Rational level = 0;
        for (const auto& [probability, sample] : sorted) {
          area += tail * (sample.deviation - level);
          level = sample.deviation;
          tail -= probability;
        }
        return equal(e.mean_deviation(), area);
      });

  claim.step("integrate-the-tail", R"(\ldots\le\int_0^\infty2e^{-\varepsilon^2t/4}d\varepsilon)")
      .for_all(samples, [&](const SampleLaw& e) {
        const Approximation integral = tail_integral(e.t, 4);
        return trivial_if(integral.value >= 1, at_most(to_double(e.mean_deviation()), integral));
      });

  claim.step("gaussian-integral", R"(2\int_0^\infty2e^{-\varepsilon^2t/4}d\varepsilon = \frac{4\sqrt\pi}{\sqrt t})")
      .for_all(integers("t", 1, 200), [&](Count t) {
        return equal(2 * tail_integral(t, 4).value, 4 * std::sqrt(pi<double>()) / std::sqrt(t), {1e-11});
      });
}

void check_sum(Claim& claim, const std::vector<Interval>& regrets, const Grid<SampleLaw>& samples,
               const Grid<Regret>& repaired) {
  claim.step("regret-in-terms-of-psi", R"(R_T\le1+\mathbb E\sum_{t=2}^T\left(\Psi(p^\star)-\Psi(P_t)\right))")
      .wrong(R"(This is where the proof breaks: the printed $\Psi$ is not the reward, and has another maximiser.)")
      .for_all(integers("T", 1, 40), [&](Count horizon) {
        const std::vector<Rational> masses = {fraction(2, 5), fraction(3, 5)};
        Rational sum = 1;
        for (Count n = 2; n < 2 * horizon; n += 2) {
          sum += multinomial_expectation(n, masses, [&](const Counts& counts) {
            const Sample sample(printed, masses, counts, n);
            return sample.best_psi - sample.posted_psi;
          });
        }
        return at_most(regrets[horizon - 1], enclose(sum));
      });

  claim.repair("corrected-deviation", R"(\sup_p|\Psi-\hat\Psi|\le2\sup_p|\hat F-F|\text{ for the corrected }\Psi)")
      .note(
          R"(The corrected $\Psi$ is the reward, so the step above holds for it. The paper's factor 4 is loose, too.)")
      .for_all(samples, [](const SampleLaw& e) {
        return e.always([](const Sample& s) { return at_most(s.deviation, 2 * s.kolmogorov); });
      });

  claim.repair("corrected-dkw", R"(\mathbb P\left[\sup_p|\Psi-\hat\Psi|\ge\varepsilon\right]\le2e^{-\varepsilon^2t})")
      .for_all(samples, fractions("ε", fraction(1, 40), 1, 39), [](const SampleLaw& e, const Rational& level) {
        const Rational tail = e.mean([&](const Sample& s) { return indicator(s.deviation >= level); });
        return chance_at_most(enclose(tail), 2 * exp(enclose(-square(level) * e.t)));
      });

  claim
      .repair(
          "corrected-round",
          R"(\mathbb E[\Psi(p^\star)-\Psi(P_{t+1})]\le2\,\mathbb E\sup_p|\Psi-\hat\Psi|\le\frac{2\sqrt\pi}{\sqrt t})")
      .for_all(samples, [](const SampleLaw& e) {
        const Interval bound = 2 * sqrt(pi<Interval>() / e.t);
        return at_most(e.mean([](const Sample& s) { return s.best_psi - s.posted_psi; }), 2 * e.mean_deviation()) &
               trivial_if(lower(bound) >= 2, at_most(enclose(2 * e.mean_deviation()), bound));
      });

  std::vector<double> root_sums = {0};
  for (int t = 1; t < 10'000; ++t) root_sums.push_back(root_sums.back() + 1 / std::sqrt(t));
  claim.repair("corrected-sum", R"(R_T\le1+2\sqrt\pi\sum_{t=1}^{T-1}\frac1{\sqrt t})")
      .for_all(repaired,
               [&](const Regret& r) { return r.at_most(1 + 2 * std::sqrt(pi<double>()) * root_sums[r.horizon - 1]); });

  std::vector<Interval> sums = {0};
  for (Count t = 1; t < 2000; ++t) sums.push_back(sums.back() + 1 / sqrt(Interval(t)));
  claim.step("sum-of-roots", R"(\sum_{t=1}^{T-1}\frac1{\sqrt t}\le2\sqrt{T-1})")
      .for_all(integers("T", 1, 2000),
               [&](Count horizon) { return at_most(sums[horizon - 1], 2 * sqrt(Interval(horizon - 1))); });

  claim
      .step(
          "the-constants",
          R"(1+2\sqrt{T-1}\cdot2\int_0^\infty2e^{-4(\varepsilon/c)^2}d\varepsilon=1+2c\sqrt\pi\sqrt{T-1},\qquad c=4\text{ and }c=2)")
      .note(
          R"(Left: the steps above, where $\hat\Psi$ errs by $c$ times the Kolmogorov distance. Right: the two formulas that the product uses.)")
      .for_all(listed("T", {1, 2, 3, 1000}), [](Count t) {
        return equal(last_line(t, 4), fepsi_regret_upper_bound(t), {1e-10}) &
               equal(last_line(t, 2), sharper_fepsi_regret_upper_bound(t), {1e-10});
      });
}

void check_printed_bounds(Claim& claim, const Product& product) {
  claim
      .step("as-printed-by-the-product",
            R"(\text{simulate and Table 1 give the paper's bound on any market, and the table fits }\sqrt T)")
      .for_all(markets({"uniform", "four-atoms:0"}), listed("T", {1, 2, 1000}), [&](const Market& market, Count t) {
        const Interval derived = last_line(t, 4);
        return same_bound(product.broker("fepsi").bound(market, t), derived) &
               same_bound(product.broker("fepsi-printed").bound(market, t), derived) &
               same_bound(product.table1("full-general", t, 0).upper, derived) &
               same_bound(product.table1("full-general", t, 0).growth, sqrt(Interval(t)));
      });
}

}  // namespace

void check_proof(Claim& claim, const CheckContext& context, const std::vector<Interval>& regrets,
                 const Grid<Regret>& repaired) {
  const auto printed_samples = computed_grid(sample_laws, printed);
  const auto corrected_samples = computed_grid(sample_laws, corrected);
  check_deviation(claim, printed_samples);
  check_one_round(claim, printed_samples);
  check_sum(claim, regrets, corrected_samples, repaired);
  if (const auto* product = claim.product_for("printed-bounds-left-out", context))
    check_printed_bounds(claim, *product);

  claim
      .control("deviation-too-tight",
               R"(\sup_p|\Psi-\hat\Psi|\le\tfrac32\sup_p|\hat F-F|\text{ for the corrected }\Psi)")
      .for_all(corrected_samples, [](const SampleLaw& e) {
        return e.always([](const Sample& s) { return at_most(s.deviation, 3 * s.kolmogorov / 2); });
      });
}

}  // namespace brokerage::theorem_6
