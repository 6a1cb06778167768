// Theorem 2, the logarithmic lower bound (Appendix A): the statement.
#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/checks/theorem_2/parts.hpp>
#include <brokerage/theory/checks/detail/proved.hpp>

namespace brokerage {
namespace theorem_2 {
namespace {

struct Horizon {
  double log;
  double bound;
  Approximation bayes_regret;
};

/// c1 is so small that the first round alone forces c1 ln T up to T = 10^22. Past T = 10^12 the Bayes regret is bounded
/// from below by an integral, as the loss of a round only falls.
Grid<Horizon> horizons() {
  constexpr Count longest = 1'000'000'000'000;
  const auto counted = listed("T", {144, 145, 200, 1000, 10'000, 1'000'000, 1'000'000'000, longest});
  const auto vast = listed("log10 T", {23, 24, 26, 30, 35, 40, 50, 60, 80, 100, 120, 150});
  Grid<Horizon> grid = {(counted + vast).labels};
  for (const Count t : counted.values)
    grid.values.push_back({std::log(t), lipschitz_regret_lower_bound(t), tilt_bayes_regret(t)});
  for (const Count digits : vast.values) {
    const double log = real(digits) * std::log(10);
    Approximation regret =
        integrate([](double y) { return std::exp(y) * tilt_bayes_loss(2 * std::exp(y)); }, {std::log(longest), log});
    grid.values.push_back({log, tilt_constant() * log, regret += tilt_bayes_regret(longest)});
  }
  return grid;
}

void check_printed_bounds(Claim& claim, const Product& product) {
  const proved::Bound in_coq = {"theorem_2", R"(\frac{\ln T}{1000})",
                                [](const Interval& t, const Interval& /*log2_m*/) { return log(t) / 1000; }, 144};
  proved::check_lower_bound(claim, product, in_coq, {"full-lipschitz", "full-continuous"});

  claim
      .step("as-printed-by-the-product",
            R"(\text{Table 1 gives this bound from }T=144\text{ on, and this Bayes regret, for a class with }M\ge2)")
      .for_all(listed("T", {143, 144, 1000}), [&](Count t) {
        Comparison worst = not_applicable();
        for (const char* id : {"full-lipschitz", "full-continuous"}) {
          const CellBounds cell = product.table1(id, t, 0);
          worst += same_bound(cell.lower, t >= 144 ? std::optional(last_line(t)) : std::nullopt) &
                   equal(tilt_bayes_regret(t), cell.bayes);
        }
        const auto played = markets(product.table1_series("full-lipschitz", t).at(0).markets).values;
        const auto is_steep = [](const Market& market) { return lipschitz_of(market) >= 2; };
        return worst & is_true(std::any_of(played.begin(), played.end(), is_steep), "the class has M < 2");
      });
}

void check(Claim& claim, const CheckContext& context) {
  const auto all_horizons = computed_grid(horizons);
  claim.statement("bound", R"(\text{Bayes regret}\ge c_1\ln T,\qquad T\ge144)")
      .note(
          R"(No broker's worst regret on the tilts is below their Bayes regret, which is computed with its error, and past $T=10^{12}$ from below. )"
          R"(The first round alone forces the bound up to $T=10^{22}$, so those inputs are trivial.)")
      .for_all(all_horizons,
               [](const Horizon& t) { return regret_at_least(t.bayes_regret, t.bound, tilt_bayes_regret(1).value); });
  check_bayes_regret(claim);

  check_family(claim);
  check_bayesian_argument(claim);
  check_algebraic_links(claim);
  if (const auto* product = claim.product_for("printed-bounds-left-out", context))
    check_printed_bounds(claim, *product);

  claim.control("constant-too-large", R"(\text{Bayes regret}\ge\tfrac1{20}\ln T)")
      .for_all(all_horizons, [](const Horizon& t) { return at_most(t.log / 20, t.bayes_regret); });
}

}  // namespace
}  // namespace theorem_2

ClaimSpec theorem_2_claim() {
  return {
      {"theorem-2", "Theorem 2", "Every broker has regret Ω(ln T) on some 2-Lipschitz cdf",
       R"(With full feedback, every broker has regret at least $c_1\ln T$ on some 2-Lipschitz cdf, once $T\ge c_2$. )"
       R"(The proof gives $c_1=\frac1{16}\left(\frac1{12}-\frac\pi{16\sqrt6}\right)$ and $c_2=144$.)",
       R"(Randomising can lower the worst-case regret, as seen at $T=1$, outside the theorem's range; the proof's Bayesian bound covers it anyway. )"
       R"(One step needs a stronger independence than it cites, which the construction has.)"},
      theorem_2::check};
}

}  // namespace brokerage
