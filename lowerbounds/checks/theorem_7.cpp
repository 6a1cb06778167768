// Theorem 7, the linear lower bound (section 5): Theorem 4's needles at depth T.
#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/checks/needle_play.hpp>
#include <brokerage/lowerbounds/reduction.hpp>
#include <brokerage/theory/checks/detail/proved.hpp>

namespace brokerage {
namespace theorem_7 {
namespace {

Rational bayes_regret(Count horizon) { return needle_bayes_regret(horizon, horizon); }

Interval last_line(Count horizon) { return log(enclose(power_of_two(horizon))) / (4 * log(Interval(2))); }

void check_printed_bounds(Claim& claim, const Product& product) {
  const proved::Bound in_coq = {"theorem_7", R"(\frac T4)",
                                [](const Interval& t, const Interval& /*log2_m*/) { return t / 4; }, 4};
  proved::check_lower_bound(claim, product, in_coq, {"two-bit-continuous", "two-bit-general"});

  claim
      .step("as-printed-by-the-product",
            R"(\text{Table 1 gives this bound and this Bayes regret, and above them }T\text{ times the best reward})")
      .note(
          "The best reward is that of a needle on continuous cdfs, and that of a single atom in general. The table "
          "must fit $T$.")
      .for_all(listed("T", {4, 100, 4096}), [&](Count t) {
        const auto is_right = [&](const char* id, const Mixture& worst_market) {
          const CellBounds cell = product.table1(id, t, 0);
          return same_bound(cell.lower, last_line(t)) & same_bound(cell.growth, Interval(t)) &
                 same_bound(cell.bayes, enclose(bayes_regret(t))) &
                 same_bound(cell.upper, enclose(t * Distribution(worst_market).best_reward()));
        };
        return is_right("two-bit-continuous", needle(t, 1)) & is_right("two-bit-general", {.atoms = {{0, 1}}});
      });
}

void check(Claim& claim, const CheckContext& context) {
  const auto horizons = integers("T", 4, max_needle_depth);
  const auto brokers = contenders_of(context);
  const auto printed_constant = [](Count t) { return t / (4 * log(Interval(2))); };

  claim.statement("bound", R"(\text{Bayes regret}\ge\frac T4,\qquad T\ge4)")
      .note("On the needles of depth $T$. No broker's worst regret is below it, randomised or not.")
      .for_all(horizons,
               [](Count t) { return at_most(continuous_two_bit_regret_lower_bound<Rational>(t), bayes_regret(t)); });

  claim.statement("real-brokers", R"(\text{on the needle built against it, a broker loses }\frac T2)")
      .note(
          "The halving adversary picks the needle; the broker then meets it as a market. Each plays as deep as it can "
          "resolve.")
      .for_all(brokers, listed("T", {4, 16, 52, 256, 1024}), [&](const Contender& contender, Count t) {
        if (t > contender.deepest_needle) return not_applicable();
        const auto coins = context.stream(0);
        const HostileNeedle hostile = build_hostile_needle(*contender.make({t, *coins}), contender.name, t, t);
        return equal(play_on_needle(contender, context, t, hostile.cell, t).regret, fraction(t, 2));
      });

  claim.step("conditions", R"(M=2^T,\ T\ge4\implies M\ge16,\quad T\ge\log_2M,\quad\nu_k\in\mathcal D_c)")
      .for_all(integers("T", 4, 200), [](Count t) {
        const Market market("needle", needle(t, 3));
        return at_most(Rational(16), power_of_two(t)) &
               at_most(Rational(market.shape().log2_lipschitz.value()), Rational(t)) &
               is_true(market.shape().regularity != Regularity::general, "the needle has an atom");
      });

  claim.step("from-theorem-4", R"(\text{Bayes regret}\ge\frac{\ln M}{4\ln2})")
      .note("Theorem 4's constant, which does hold for every player when $M$ is a power of two.")
      .for_all(integers("T", 4, 200), [](Count t) { return at_most(last_line(t), enclose(bayes_regret(t))); });

  claim.step("substitute", R"(\frac{\ln2^T}{4\ln2}=\frac T{4\ln2})")
      .wrong(R"($\ln2^T$ is $T\ln2$, not $T$.)")
      .for_all(integers("T", 4, 200), [&](Count t) { return equal(last_line(t), printed_constant(t)); });
  claim.repair("substitute-again", R"(\frac{\ln2^T}{4\ln2}=\frac T4)").for_all(integers("T", 4, 200), [](Count t) {
    return equal(last_line(t), continuous_two_bit_regret_lower_bound<Interval>(t));
  });
  claim.repair("uniform-prior", R"(\text{Bayes regret}=\frac{T-2}2+\frac{T+2}{2^{T+1}})")
      .note("Here the regret is added up guess by guess: $j$ guesses find at most $2^j-1$ cells.")
      .for_all(integers("T", 4, 200), [](Count t) {
        Rational regret = 0;
        for (Count j = 1; j <= t; ++j) regret += (1 - (power_of_two(j) - 1) / power_of_two(t)) / 2;
        return equal(regret, bayes_regret(t)) & equal(regret, fraction(t - 2, 2) + (t + 2) / power_of_two(t + 1));
      });
  const auto survives = [&](Count t) { return at_most(printed_constant(t), enclose(bayes_regret(t))); };
  claim.repair("printed-constant-survives", R"(\text{Bayes regret}\ge\frac T{4\ln2},\qquad T\ge7)")
      .for_all(integers("T", 7, max_needle_depth), survives);
  claim.control("printed-constant-sooner", R"(\text{Bayes regret}\ge\frac T{4\ln2},\qquad T=6)")
      .for_all(listed("T", {6}), survives);

  if (const auto* product = claim.product_for("printed-bounds-left-out", context))
    check_printed_bounds(claim, *product);

  claim.control("every-round-lost", R"(\text{Bayes regret}\ge\frac T2)").for_all(horizons, [](Count t) {
    return at_most(fraction(t, 2), bayes_regret(t));
  });
}

}  // namespace
}  // namespace theorem_7

ClaimSpec theorem_7_claim() {
  return {
      {"theorem-7", "Theorem 7", "With 2 bits, every broker has regret Ω(T) on some continuous cdf",
       R"(With 2-bit feedback, every broker has regret at least $c_1T$ on some continuous cdf, once $T\ge c_2$: a )"
       R"(needle of width $2^{-T}$ cannot be found in $T$ rounds.)",
       R"(The proof's last line gives $T/4$, not $T/(4\ln2)$. A uniform prior gives $(T-2)/2+(T+2)/2^{T+1}$, so the )"
       R"(printed constant holds after all from $T=7$ on.)"},
      theorem_7::check};
}

}  // namespace brokerage
