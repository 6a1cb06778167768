// Theorem 5, the square-root lower bound (section 5). The paper sketches it; the steps from "kl" on complete the proof.
#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/four_atoms.hpp>
#include <brokerage/theory/checks/detail/proved.hpp>

namespace brokerage {
namespace theorem_5 {
namespace {

const Rational third = fraction(1, 3);
const Rational two_thirds = fraction(2, 3);

Rational reward(const Rational& epsilon, const Rational& p) {
  return trade_probability_by_pairs(four_atoms(epsilon), p);
}

Rational loss(const Rational& epsilon, const Rational& p) {
  return std::max(reward(epsilon, third), reward(epsilon, two_thirds)) - reward(epsilon, p);
}

Rational sign_error(const Rational& epsilon, Count samples) {
  SignError<Rational> error(epsilon);
  for (Count i = 0; i < samples; ++i) error.add_sample();
  return error.chance();
}

/// KL(nu_e || nu_-e), atom by atom.
Interval divergence(const Rational& epsilon) {
  const Mixture p = four_atoms(epsilon);
  const Mixture q = four_atoms(-epsilon);
  Interval sum = 0;
  for (std::size_t i = 0; i < p.atoms.size(); ++i)
    sum += enclose(p.atoms[i].mass) * log(enclose(p.atoms[i].mass / q.atoms[i].mass));
  return sum;
}

/// The least mean loss after n valuations, with the best price for every sample.
Rational least_loss(const Rational& e, Count n) {
  std::vector<Rational> masses;
  for (const auto& atom : four_atoms(e).atoms) masses.push_back(atom.mass);
  std::vector<std::pair<Rational, Rational>> losses;
  for (Count i = 0; i <= 6; ++i) losses.emplace_back(loss(e, fraction(i, 6)), loss(-e, fraction(i, 6)));
  return multinomial_expectation(n, masses, [&](const Counts& counts) {
    const Rational odds = power(masses[0] / masses[3], counts[3] - counts[0]);  // Of -e against e.
    Rational best = 1 + odds;
    for (const auto& [if_plus, if_minus] : losses) best = std::min(best, if_plus + odds * if_minus);
    return best / 2;
  });
}

/// What a round's chance of the wrong sign is at least, on average, at e = 1/sqrt(T).
Interval per_round() { return (1 - 2 * sqrt(Interval(16) / 15) / 3) / 2; }

/// T rounds that lose e/4 with that chance, with the constant rounded down to one over a whole number.
Interval last_line(Count horizon) { return sqrt(Interval(horizon)) / whole_above(4 / per_round()); }

void check_rewards(Claim& claim) {
  const auto tilts = fractions("ε", 0, fraction(1, 4), 16) + fractions("ε", fraction(-1, 4), fraction(-1, 64), 15);
  const auto prices = fractions("p", 0, 1, 12);  // The atoms and every gap between them.

  claim
      .step("reward-at-one-third",
            R"(\mathbb E\,G_\varepsilon\left(\tfrac13\right)=\frac{11}{16}-\frac\varepsilon8-\frac{\varepsilon^2}8)")
      .note(R"(Both sides are quadratics in $\varepsilon$, and two that agree at three points agree everywhere.)")
      .for_all(tilts, [](const Rational& e) { return equal(reward(e, third), fraction(11, 16) - e / 8 - e * e / 8); });
  claim
      .step("reward-at-two-thirds",
            R"(\mathbb E\,G_\varepsilon\left(\tfrac23\right)=\frac{11}{16}+\frac\varepsilon8-\frac{\varepsilon^2}8)")
      .for_all(tilts,
               [](const Rational& e) { return equal(reward(e, two_thirds), fraction(11, 16) + e / 8 - e * e / 8); });
  claim
      .step(
          "difference",
          R"(\mathbb E\,G_\varepsilon\left(\tfrac23\right)-\mathbb E\,G_\varepsilon\left(\tfrac13\right)=\frac\varepsilon4)")
      .for_all(tilts, [](const Rational& e) { return equal(reward(e, two_thirds) - reward(e, third), e / 4); });
  claim
      .step(
          "maximiser",
          R"(\mathbb E\,G_\varepsilon\text{ is largest at }\tfrac13\text{ if }\varepsilon<0,\text{ and at }\tfrac23\text{ if }\varepsilon>0)")
      .for_all(tilts, prices, [](const Rational& e, const Rational& p) {
        return at_most(reward(e, p), reward(e, e < 0 ? third : two_thirds));
      });

  const auto on_other_prices = [](const std::function<Comparison(const Rational& gap)>& compare) {
    return [=](const Rational& e, const Rational& p) {
      if (p == third || p == two_thirds) return not_applicable();
      return compare(std::min(reward(e, third), reward(e, two_thirds)) - reward(e, p));
    };
  };
  claim
      .step(
          "gap",
          R"(\min\left(\mathbb E\,G_\varepsilon\left(\tfrac13\right),\mathbb E\,G_\varepsilon\left(\tfrac23\right)\right)-\mathbb E\,G_\varepsilon(p)<\frac{31}{256})")
      .wrong("The paper says that other prices are less than this far away; it means at least.")
      .for_all(tilts, prices, on_other_prices([](const Rational& gap) { return less(gap, fraction(31, 256)); }));
  claim
      .repair(
          "gap-at-least",
          R"(\min\left(\mathbb E\,G_\varepsilon\left(\tfrac13\right),\mathbb E\,G_\varepsilon\left(\tfrac23\right)\right)-\mathbb E\,G_\varepsilon(p)\ge\frac{31}{256})")
      .for_all(tilts, prices, on_other_prices([](const Rational& gap) { return at_most(fraction(31, 256), gap); }));
  claim
      .control(
          "gap-too-wide",
          R"(\min\left(\mathbb E\,G_\varepsilon\left(\tfrac13\right),\mathbb E\,G_\varepsilon\left(\tfrac23\right)\right)-\mathbb E\,G_\varepsilon(p)\ge\frac{32}{256})")
      .for_all(tilts, prices, on_other_prices([](const Rational& gap) { return at_most(fraction(32, 256), gap); }));

  claim.step("wrong-sign-costs", R"(\text{any price but the best loses at least }\frac{|\varepsilon|}4)")
      .for_all(tilts, prices, [](const Rational& e, const Rational& p) {
        return p == (e < 0 ? third : two_thirds) ? not_applicable() : at_most(abs(e) / 4, loss(e, p));
      });
}

void check_testing(Claim& claim) {
  const auto tilts = fractions("ε", fraction(1, 32), fraction(1, 4), 7);

  claim
      .step("bayes-regret",
            R"(\text{the least mean loss after }n\text{ valuations}=\frac\varepsilon4\,\mathbb P[\text{wrong sign}])")
      .note(
          R"(The sign of $\varepsilon$ is a fair coin. Left: the best price for every sample. Right: the recurrence behind the statement.)")
      .for_all(tilts, integers("n", 0, 10),
               [](const Rational& e, Count n) { return equal(least_loss(e, n), e / 4 * sign_error(e, n)); });

  claim
      .step(
          "sum-of-least-losses",
          R"(\text{the Bayes regret that the product gives}=\sum_{t\le T}\text{the least mean loss after }2(t-1)\text{ valuations})")
      .note("Up to $T=5$ over every sample, and beyond that by the recurrence in rationals.")
      .for_all(fractions("ε", fraction(-1, 4), fraction(1, 4), 8), listed("T", {1, 2, 5, 300}),
               [](const Rational& e, Count horizon) {
                 Rational sum = 0;
                 SignError<Rational> error(abs(e));
                 for (Count n = 0; n < 2 * horizon; ++n, error.add_sample()) {
                   if (n % 2 == 0) sum += horizon <= 5 ? least_loss(abs(e), n) : abs(e) / 4 * error.chance();
                 }
                 return equal(four_atoms_bayes_regret(to_double(e), horizon), to_double(sum), {1e-12});
               });

  claim.step("kl", R"(\mathrm{KL}(\nu_\varepsilon\,\|\,\nu_{-\varepsilon})\le\frac{16}{15}\varepsilon^2)")
      .note(R"(The divergence is $\varepsilon\operatorname{artanh}\varepsilon\le\varepsilon^2/(1-\varepsilon^2)$.)")
      .for_all(fractions("ε", fraction(1, 400), fraction(1, 4), 99),
               [](const Rational& e) { return at_most(divergence(e), enclose(16 * e * e / 15)); });

  claim.step("pinsker", R"(\mathbb P[\text{wrong sign}]\ge\frac12\left(1-\sqrt{\frac n2\,\mathrm{KL}}\right))")
      .note(R"(So it takes $n$ of order $1/\varepsilon^2$ to tell the sign.)")
      .for_all(tilts, listed("n", {0, 1, 2, 5, 10, 30, 100, 300}), [](const Rational& e, Count n) {
        const Interval bound = (1 - sqrt(n * divergence(e) / 2)) / 2;
        return trivial_if(upper(bound) <= 0, at_most(bound, enclose(sign_error(e, n))));
      });

  claim
      .step(
          "sum-over-rounds",
          R"(\varepsilon=\tfrac1{\sqrt T}\implies\sum_{t=1}^T\frac12\left(1-\sqrt{\tfrac{16}{15}(t-1)\varepsilon^2}\right)\ge\frac T2\left(1-\frac23\sqrt{\tfrac{16}{15}}\right))")
      .note(R"($T\ge16$ keeps $\varepsilon\le\tfrac14$.)")
      .for_all(integers("T", four_atoms_min_horizon, 200), [&](Count horizon) {
        Interval sum = 0;
        for (Count t = 1; t <= horizon; ++t) sum += (1 - sqrt(enclose(fraction(16 * (t - 1), 15 * horizon)))) / 2;
        return at_most(horizon * per_round(), sum);
      });

  claim
      .step("the-constant",
            R"(\frac1{4\sqrt T}\cdot\frac T2\left(1-\frac23\sqrt{\tfrac{16}{15}}\right)\ge\frac{\sqrt T}{26})")
      .note(
          "And 26 is the least whole number that will do: the formula that the product uses must equal that rounding.")
      .for_all(listed("T", {16, 1000, 1'000'000}), [](Count t) {
        return at_most(last_line(t), t * per_round() / (4 * sqrt(Interval(t)))) &
               equal(general_regret_lower_bound<Interval>(t), last_line(t));
      });

  claim
      .step(
          "the-tuning",
          R"(\text{the product takes }\varepsilon=\min\left(\tfrac14,\tfrac1{\sqrt T}\right),\text{ and applies the theorem}\iff\tfrac1{\sqrt T}\le\tfrac14)")
      .for_all(integers("T", 1, 40), [](Count t) {
        const Rational squared = std::min(fraction(1, 16), fraction(1, t));
        return equal(square(hard_epsilon(t)), to_double(squared), {1e-16}) &
               is_true((t >= four_atoms_min_horizon) == (squared == fraction(1, t)), "the product has another range");
      });

  claim.step("the-trade-off", R"(\text{Bayes regret}\ge\tfrac1{26}\min\left(\tfrac1\varepsilon,\varepsilon T\right))")
      .note("The sketch's conclusion, with a constant.")
      .for_all(tilts, listed("T", {1, 4, 16, 100, 1000, 100'000}), [](const Rational& exact, Count t) {
        const double e = to_double(exact);
        return regret_at_least({four_atoms_bayes_regret(e, t), 1e-9}, std::min(1 / e, e * real(t)) / 26,
                               four_atoms_bayes_regret(e, 1));
      });
}

void check_printed_bounds(Claim& claim, const Product& product) {
  const proved::Bound in_coq = {"theorem_5", R"(\frac{\sqrt T}{26})",
                                [](const Interval& t, const Interval& /*log2_m*/) { return sqrt(t) / 26; }, 16};
  proved::check_lower_bound(claim, product, in_coq, {"full-general"});

  claim
      .step("as-printed-by-the-product",
            R"(\text{Table 1 gives this bound from }T=16\text{ on, and this Bayes regret, and plays both markets})")
      .for_all(listed("T", {15, 16, 1000}), [&](Count t) {
        const CellBounds cell = product.table1("full-general", t, 0);
        const auto played = markets(product.table1_series("full-general", t).at(0).markets).values;
        const auto tilt_of = [](const Market& market) { return to_double(4 * market.distribution().split(1).at - 1); };
        return same_bound(cell.lower, t >= 16 ? std::optional(last_line(t)) : std::nullopt) &
               equal(cell.bayes, four_atoms_bayes_regret(hard_epsilon(t), t), {0}) &
               equal(tilt_of(played.at(0)), hard_epsilon(t), {0}) & equal(tilt_of(played.at(1)), -hard_epsilon(t), {0});
      });
}

void check(Claim& claim, const CheckContext& context) {
  const auto horizons = listed("T", {16, 17, 25, 64, 100, 1000, 10'000, 100'000, 1'000'000});
  claim.statement("bound", R"(\text{Bayes regret}\ge\frac{\sqrt T}{26},\qquad T\ge16)")
      .note(
          R"(No broker beats the Bayes regret on $\nu_{\pm\varepsilon}$ with $\varepsilon=1/\sqrt T$, which is computed in doubles.)")
      .for_all(horizons, [](Count t) {
        const double e = hard_epsilon(t);
        return regret_at_least({four_atoms_bayes_regret(e, t), 1e-6}, general_regret_lower_bound(t),
                               four_atoms_bayes_regret(e, 1));
      });
  check_rewards(claim);
  check_testing(claim);
  if (const auto* product = claim.product_for("printed-bounds-left-out", context))
    check_printed_bounds(claim, *product);
  claim.control("constant-too-large", R"(\text{Bayes regret}\ge\frac{\sqrt T}{15})").for_all(horizons, [](Count t) {
    return at_most(std::sqrt(t) / 15, four_atoms_bayes_regret(hard_epsilon(t), t), {1e-6});
  });
}

}  // namespace
}  // namespace theorem_5

ClaimSpec theorem_5_claim() {
  return {
      {"theorem-5", "Theorem 5", "Every broker has regret Ω(√T) on some law with atoms",
       R"(With full feedback, every broker has regret at least $c_1\sqrt T$ on some law, once $T\ge c_2$. The paper )"
       R"(sketches a proof on four atoms; completed, it gives $c_1=\frac1{26}$ and $c_2=16$.)",
       R"(Other prices lie at least $\tfrac{31}{256}$ below the two best, not less than that.)"},
      theorem_5::check};
}

}  // namespace brokerage
