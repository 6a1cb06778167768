// Theorem 3, the regret of MBS (section 4 and Appendix B): the statement, and the last line of the proof.
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/theorem_3/parts.hpp>
#include <brokerage/theory/exact/mbs.hpp>

namespace brokerage {
namespace theorem_3 {
namespace {

struct Regret {
  Count horizon;
  double log2_lipschitz;
  Approximation value;
};

/// The bound is below T/2 only from about T = 1000. It comes closest on needles, where each epoch costs about L/2.
Grid<Regret> computed_regrets() {
  const auto regret = [](const Market& market, Count horizon) {
    return Regret{horizon, market.shape().log2_lipschitz.value(), mbs_exact_regret(market, horizon)};
  };
  const auto all_kinds =
      piecewise_uniform() + markets({"beta:2,1", "beta:2,5", "beta:40,3", "needle:100,1", "needle:1000,777"});
  const auto needles =
      markets({"needle:1,2", "needle:2,3", "needle:3,3", "needle:5,11", "needle:8,86", "needle:12,1366",
               "needle:20,349526", "needle:30,1", "needle:50,7", "needle:80,12345", "needle:128,3", "needle:200,99",
               "needle:300,5", "needle:500,2", "needle:1000,777", "needle:2000,1", "needle:4096,12345"});
  return pairs_of(all_kinds, listed("T", {1, 2, 3, 4, 6, 10, 20, 50, 100, 300, 1000, 3000, 10'000, 30'000}), regret) +
         pairs_of(needles,
                  listed("T", {1'000'000, 10'000'000, 100'000'000, 1'000'000'000, 10'000'000'000, 100'000'000'000,
                               1'000'000'000'000}),
                  regret);
}

Rational bad_event_cost(Count t) { return mbs_delta(t) * t * t * fraction(t, 2); }

/// The last line of the proof, with `extra` more for each epoch and `bits` bits a round.
Interval last_line(Count t, const Rational& m, const Rational& extra, Count bits) {
  const Count sharp = sharp_epoch(m, t);
  return (sharp - 1) * (2 * Bands(t).confidence() + enclose(extra)) +
         enclose(bits * t * square(m) * power_of_two(-2 * sharp) + bad_event_cost(t));
}

/// That line at its largest: tau-sharp - 1 is below log2(MT), and the tail is 2/T at most, which is largest at T = 2.
Interval closed_form(Count t, const Rational& m, const Rational& extra) {
  return log(enclose(m * t)) / log(Interval(2)) * (2 * Bands(t).confidence() + enclose(extra)) +
         enclose(fraction(2, 2) + bad_event_cost(t));
}

void check_constants(Claim& claim) {
  const auto horizons = integers("T", 2, 130);
  const auto constants = fractions("M", 1, 17, 32);
  claim
      .repair(
          "repaired-constant",
          R"((\tau^\#-1)\left(2L+\tfrac12\right)+2TM^2\,2^{-2\tau^\#}+\delta\frac{T^3}2\le2+\left(6\ln T+\tfrac12\right)\log_2(MT))")
      .note("This is the bound that the proof gives if epochs are simply rounded up.")
      .for_all(horizons, constants, [](Count t, const Rational& m) {
        return at_most(last_line(t, m, half, 2), repaired_mbs_regret_upper_bound(t, binary_log(enclose(m))));
      });

  claim.repair("printed-constant", R"((\tau^\#-1)\cdot2L+2TM^2\,2^{-2\tau^\#}+\delta\frac{T^3}2\le2+6\log_2(MT)\ln T)")
      .note("With the good event in which epochs end in time, the printed bound follows after all.")
      .for_all(horizons, constants, [](Count t, const Rational& m) {
        return at_most(last_line(t, m, 0, 2), mbs_regret_upper_bound(t, binary_log(enclose(m))));
      });

  claim.step("last-line", R"((\tau^\#-1)\cdot2L+TM^2\,2^{-2\tau^\#}+\delta\frac{T^3}2\le2+6\log_2(MT)\ln T)")
      .for_all(horizons, constants, [](Count t, const Rational& m) {
        return at_most(last_line(t, m, 0, 1), mbs_regret_upper_bound(t, binary_log(enclose(m))));
      });

  claim
      .step("the-constants",
            R"(\log_2(MT)\,(2L+c)+1+\delta\frac{T^3}2=2+(6\ln T+c)\log_2(MT),\qquad c=0\text{ and }c=\tfrac12)")
      .note(
          R"(Left: the epochs, the tail and the bad event, from $\delta$. Right: the two formulas that the product uses.)")
      .for_all(listed("T", {2, 3, 1000}), listed("M", {1, 3, 1024}), [](Count t, Count m) {
        return equal(closed_form(t, m, 0), mbs_regret_upper_bound(t, binary_log(Interval(m)))) &
               equal(closed_form(t, m, half), repaired_mbs_regret_upper_bound(t, binary_log(Interval(m))));
      });
}

void check_printed_bounds(Claim& claim, const Product& product) {
  Grid<std::pair<Market, Rational>> family = {{"six markets with their M, and two without one"}};
  for (const auto& [spec, m] : std::vector<std::pair<std::string, Rational>>{{"uniform", 1},
                                                                             {"tilt:0.3", fraction(7, 5)},
                                                                             {"needle:30,5", power_of_two(30)},
                                                                             {"beta:2,1", 2},
                                                                             {"beta:2,2", fraction(3, 2)},
                                                                             {"beta:2,3", fraction(16, 9)},
                                                                             {"beta:1/2,2", 0},
                                                                             {"four-atoms:0", 0}}) {
    family.add(spec, {markets({spec}).values.front(), m});
  }
  claim
      .step("as-printed-by-the-product",
            R"(\text{simulate and Table 1 give this bound on Lipschitz cdfs, and none on others})")
      .note(R"(The table's markets must have the $M$ that it assumes, and it must fit $\ln(MT)\ln T$.)")
      .for_all(family, listed("T", {2, 1000}), [&](const auto& market_with_m, Count t) {
        const auto& [market, m] = market_with_m;
        const auto printed = product.broker("mbs").bound(market, t);
        if (m == 0) return same_bound(printed, std::nullopt);
        const CellBounds cell = product.table1("two-bit-lipschitz", t, log2_of(m));
        return same_bound(printed, closed_form(t, m, 0)) & same_bound(cell.upper, closed_form(t, m, 0)) &
               same_bound(cell.growth, log(enclose(m * t)) * log(Interval(t))) &
               series_have_their_m(product, "two-bit-lipschitz");
      });
}

void check(Claim& claim, const CheckContext& context) {
  check_rule(claim);
  const auto regrets = computed_grid(computed_regrets);
  claim.statement("bound", R"(R_T\le2+6\log_2(MT)\ln T)")
      .note("The regret is computed, with its error: a recursion over the tree of epochs.")
      .for_all(regrets, [](const Regret& r) {
        return regret_at_most(r.value, mbs_regret_upper_bound(r.horizon, r.log2_lipschitz), r.horizon);
      });

  const auto laws = run_laws(context);
  check_broker(claim, context, laws);
  check_coupling(claim, context);
  check_good_event(claim);
  check_rescue(claim, laws);
  check_regret_chain(claim, context, laws);
  check_constants(claim);
  if (const auto* product = claim.product_for("printed-bounds-left-out", context))
    check_printed_bounds(claim, *product);

  claim.control("constant-too-small", R"(R_T\le2+\log_2(MT)\ln T)").for_all(regrets, [](const Regret& r) {
    return at_most(r.value, 2 + (r.log2_lipschitz + std::log2(r.horizon)) * std::log(r.horizon));
  });
}

}  // namespace
}  // namespace theorem_3

ClaimSpec theorem_3_claim() {
  return {{"theorem-3", "Theorem 3", "With 2 bits, MBS has regret O(ln(MT) ln T) on every M-Lipschitz cdf",
           R"(With 2-bit feedback and an $M$-Lipschitz cdf, median binary search (MBS) with $\delta=2/T^3$ has regret )"
           R"($R_T\le2+6\log_2(MT)\ln T$.)",
           R"(A few steps need small repairs. Done plainly they give $6\ln T+\tfrac12$ in place of $6\ln T$; )"
           R"(with a one-sided good event the printed bound stands.)"},
          theorem_3::check};
}

}  // namespace brokerage
