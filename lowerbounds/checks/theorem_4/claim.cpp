// Theorem 4, the lower bound for 2-bit feedback (Appendix C): the statement, and the reduction to the search game.
#include <array>

#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/checks/needle_play.hpp>
#include <brokerage/lowerbounds/checks/theorem_2/parts.hpp>
#include <brokerage/lowerbounds/checks/theorem_4/parts.hpp>
#include <brokerage/lowerbounds/reduction.hpp>
#include <brokerage/theory/checks/detail/proved.hpp>

namespace brokerage {
namespace theorem_4 {
namespace {

/// Half the smaller of Theorem 2's constant and the search game's, times ln(MT).
Interval last_line(Count horizon, const Interval& log2_m) {
  const Interval on_tilts = theorem_2::last_line(tilt_min_horizon) / log(Interval(tilt_min_horizon));
  const Interval on_needles = 1 / (5 * log(Interval(2)));
  const Interval smaller = lower(on_tilts) < lower(on_needles) ? on_tilts : on_needles;
  return smaller / 2 * log(pow(Interval(2), log2_m) * horizon);
}

bool in_range(Count horizon, Count log2_m) { return log2_m >= 4 && horizon >= tilt_min_horizon * log2_m; }

void check_combination(Claim& claim, const CheckContext& context) {
  claim
      .step("a-fortiori",
            R"(\text{a broker posts the same on bits worked out from the valuations as on bits of chance }F(P_t))")
      .note("So full feedback determines the 2 bits, and Theorem 2 covers 2-bit brokers.")
      .for_all(contenders_of(context), fractions("ε", 0, 1, 3), [&](const Contender& contender, const Rational& e) {
        constexpr Count horizon = 1000;
        const Distribution law(tilt(e));
        const std::array streams = {context.stream(0), context.stream(0), context.stream(1)};
        const auto wrapped = contender.make({horizon, *streams[0]});
        const auto plain = contender.make({horizon, *streams[1]});
        Comparison worst = not_applicable();
        for (Count t = 1; t <= horizon; ++t) {
          const Rational price = rational_of(wrapped->post());
          worst += equal(price, rational_of(plain->post()));
          const Rational u(streams[2]->uniform());
          const Rational v(streams[2]->uniform());
          wrapped->observe(two_bits(price, law.quantile(u), law.quantile(v)));
          plain->observe(two_bits(tilt_cdf(e, price), u, v));
        }
        return worst;
      });

  claim
      .step(
          "constants",
          R"(\text{the product applies the theorem}\iff M\ge16\text{ and }T\ge144\log_2M;\quad\text{then }T\ge144\text{ and }T\ge\log_2M)")
      .note(R"(So Theorem 2 and the search game both apply, with $\bar c_2=\max(144,1)$.)")
      .for_all(listed("log2 M", {3, 4, 5, 10, 100}), integers("T", 570, 730), [](Count depth, Count t) {
        const bool applies = theorem_4_applies(t, real(depth));
        const Comparison same = is_true(applies == in_range(t, depth), "the product has another range");
        return applies ? same & at_most(Rational(std::max(tilt_min_horizon, depth)), Rational(t)) : same;
      });
  claim.step("maximum-to-sum", R"(\max(T,M)^2\ge MT)")
      .note(R"(That is $2\max(\ln T,\ln M)\ge\ln(MT)$, an equality at $T=M$.)")
      .for_all(integers("M", 16, 40), integers("T", 1, 60),
               [](Count m, Count t) { return at_most(Rational(m * t), power(std::max(m, t), 2)); });
  claim.step("needles-are-lipschitz", R"(2^n\le M\implies\nu_k\in\mathcal D_M)")
      .for_all(integers("M", 16, 70), integers("k", 1, 16), [](Count m, Count k) {
        const Distribution law(needle(depth_of(m), k));
        Comparison worst = not_applicable();
        for (Count i = 0; i < 128; ++i)
          worst += at_most(128 * (law.cdf(fraction(i + 1, 128)) - law.cdf(fraction(i, 128))), Rational(m));
        return worst;
      });
}

void check_reduction(Claim& claim, const CheckContext& context) {
  constexpr Count depth = 5;
  constexpr Count horizon = 200;
  const auto brokers = contenders_of(context);
  auto cells = integers("k*", 1, 1 << depth);
  cells.labels.range += fmt::format("; n = {}; T = {}", depth, horizon);
  const auto in_the_game = [&](const Contender& contender, Count cell, ReductionBit bit) {
    const auto coins = context.stream(0);
    HiddenCell hider(cell);
    NeedlePlay play;
    const Count misses =
        play_search_game(*contender.make({horizon, *coins}), contender.name, hider, {depth, horizon, bit},
                         [&](const Price& price) { play.prices.push_back(rational_of(price)); });
    play.regret = fraction(misses, 2);
    return play;
  };
  const auto same_prices = [&](ReductionBit bit) {
    return [&, bit](const Contender& contender, Count cell) {
      const auto game = in_the_game(contender, cell, bit).prices;
      const auto market = play_on_needle(contender, context, depth, cell, horizon).prices;
      Comparison worst = not_applicable();
      for (std::size_t t = 0; t < game.size() && worst.verdict != Verdict::refuted; ++t)
        worst += equal(game[t], market[t]);
      return worst;
    };
  };
  const auto no_less_regret = [&](ReductionBit bit) {
    return [&, bit](const Contender& contender, Count cell) {
      const Rational in_game = in_the_game(contender, cell, bit).regret;
      return trivial_if(in_game == 0,
                        at_most(in_game, play_on_needle(contender, context, depth, cell, horizon).regret));
    };
  };

  claim
      .step("printed-bit",
            R"(\text{passing }\mathbb I\{I_t\le k^\star\}\text{ makes the broker post what it posts on }\nu_{k^\star})")
      .wrong(R"(A trader sells when the price is above the needle, so the broker's bit is $\mathbb I\{I_t>k^\star\}$.)")
      .for_all(brokers, cells, same_prices(ReductionBit::printed));
  claim
      .repair("corrected-bit",
              R"(\text{passing }\mathbb I\{I_t>k^\star\}\text{ makes the broker post what it posts on }\nu_{k^\star})")
      .note("Round by round, until the game ends.")
      .for_all(brokers, cells, same_prices(ReductionBit::corrected));

  claim.step("regret-dominates", R"(R_T^{\nu_{k^\star}}\ge\tfrac12\,\text{misses})")
      .note("With the corrected bit.")
      .for_all(brokers, cells, no_less_regret(ReductionBit::corrected));
  claim
      .control("regret-dominates-with-flipped-bit",
               R"(R_T^{\nu_{k^\star}}\ge\tfrac12\,\text{misses, with the opposite bit})")
      .for_all(brokers, cells, no_less_regret(ReductionBit::printed));
}

void check_final_constant(Claim& claim, const CheckContext& context) {
  claim.step("the-constant", R"(\bar c_1\ln(MT)=\tfrac12\min\left(c_1,\frac1{5\ln2}\right)\ln(MT))")
      .note(
          R"(Left: the formula that the product uses. Right: $c_1$ from the chain of Theorem 2, and the search game's repaired constant.)")
      .for_all(listed("log2 M", {4, 5, 100}), listed("T", {14'400, 1'000'000'000}), [](Count depth, Count t) {
        return equal(two_bit_regret_lower_bound(t, Interval(depth)), last_line(t, depth));
      });

  claim
      .step("larger-bayes-regret",
            R"(\text{the Bayes regret that the product gives}=\max(\text{on the tilts},\ \text{on the needles}))")
      .note("Each of the two is held to its own derivation elsewhere; this guards how they are joined.")
      .for_all(listed("log2 M", {1, 2, 4, 64}), listed("T", {1, 3, 1000, 1'000'000'000}), [](Count depth, Count t) {
        return equal(two_bit_bayes_regret(depth, t),
                     std::max(tilt_bayes_regret(t).value, to_double(needle_bayes_regret(depth, t))));
      });

  const Product* product = claim.product_for("printed-bounds-left-out", context);
  if (product == nullptr) return;
  const proved::Bound in_coq = {
      "theorem_4", R"(\frac{\ln(MT)}{2000})",
      [](const Interval& t, const Interval& log2_m) { return log(pow(Interval(2), log2_m) * t) / 2000; }, 144, 4};
  proved::check_lower_bound(claim, *product, in_coq, {"two-bit-lipschitz", "two-bit-lipschitz-ours"});

  claim
      .step("as-printed-by-the-product",
            R"(\text{Table 1 gives this bound within the theorem's range, and this Bayes regret})")
      .for_all(listed("log2 M", {3, 4, 64}), listed("T", {575, 576, 10'000}), [&](Count depth, Count t) {
        const CellBounds cell = product->table1("two-bit-lipschitz", t, real(depth));
        return same_bound(cell.lower, in_range(t, depth) ? std::optional(last_line(t, depth)) : std::nullopt) &
               equal(two_bit_bayes_regret(depth, t), cell.bayes);
      });
}

void check(Claim& claim, const CheckContext& context) {
  claim.statement("bound", R"(\text{Bayes regret}\ge\bar c_1\ln(MT),\qquad M\ge16,\ T\ge144\log_2M)")
      .note(
          R"(No broker's worst regret is below the Bayes regret on the tilts, or on the needles under a uniform prior. )"
          R"(The first round alone forces the bound up to about $M=2^{7000}$, so those inputs are trivial.)")
      .for_all(
          listed("log2 M", {4, 5, 8, 30, 1000, 4096, 7500, 8192, 10'000, 20'000, 50'000, 100'000, 300'000, 1'000'000}),
          listed("T/log2 M", {144, 1000, 1'000'000, 100'000'000}), [](Count n, Count ratio) {
            const Count t = n * ratio;
            // n + 1 covers every M below the next power of two.
            return regret_at_least(two_bit_bayes_regret(n, t), two_bit_regret_lower_bound(t, real(n + 1)),
                                   two_bit_bayes_regret(n, 1).value);
          });
  check_combination(claim, context);
  check_reduction(claim, context);
  check_adversary(claim);
  check_randomised_game(claim);
  check_final_constant(claim, context);
}

}  // namespace
}  // namespace theorem_4

ClaimSpec theorem_4_claim() {
  return {
      {"theorem-4", "Theorem 4", "With 2 bits, every broker has regret Ω(ln MT) on some M-Lipschitz cdf",
       R"(With 2-bit feedback and $M\ge16$, every broker has regret at least $\bar c_1\ln(MT)$ on some $M$-Lipschitz )"
       R"(cdf, once $T\ge\bar c_2\log_2M$. The proof hides the market in one of about $M$ cells, which the broker must search.)",
       "The reduction passes the opposite bit, and overlooks that a randomised player searches faster. "
       "A uniform prior repairs the proof with the same final constant."},
      theorem_4::check};
}

}  // namespace brokerage
