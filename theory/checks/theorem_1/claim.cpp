// Theorem 1, the regret of FEM (section 3): the statement, and the sum over the rounds.
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/detail/proved.hpp>
#include <brokerage/theory/checks/theorem_1/parts.hpp>
#include <brokerage/theory/exact/fem.hpp>

namespace brokerage {
namespace theorem_1 {
namespace {

struct Regret {
  Count horizon;
  Approximation value;
};

Grid<Regret> computed_regrets() {
  const auto family = markets({"uniform", "tilt:0", "tilt:0.3", "uniform:0.9,1", "needle:40,12345", "beta:2,1",
                               "beta:2,5", "beta:1/2,1/2", "beta:1/4,1", "0.5*uniform:0,0.01+0.5*uniform:0.9,1",
                               "0.5*uniform:0,0.001+0.5*uniform:0.001,1", "0.49*uniform:0,0.1+0.51*uniform:0.8,1"});
  Grid<Regret> grid = {{family.labels.range + "; T = 2, ..., 24 and 1000000"}};
  for (const Market& market : family.values) {
    const Market zoomed = market.zoomed();
    Approximation regret = fem_exact_regret(market, 1);
    for (Count horizon = 2; horizon <= 24; ++horizon) {
      regret += fem_round_loss(zoomed, real(horizon - 1));
      grid.add(fmt::format("{}, T = {}", market.name(), horizon), {horizon, regret});
    }
    grid.add(market.name() + ", T = 1000000", {1'000'000, fem_exact_regret(market, 1'000'000)});
  }
  return grid;
}

/// The first round, and 2 ((I) + (II)) for each later one, with the sum of 1/k replaced by its integral.
double last_line(Count horizon) {
  const double first_round = 2 * square(0.5 - 0);
  if (horizon == 1) return first_round;
  const double integral = integrate([](double s) { return 1 / s; }, {1, real(horizon - 1)}).value;
  return first_round + 2 * (2 * bound_on_one_side()) * (1 + integral);
}

void check_sum(Claim& claim, const Grid<Regret>& regrets) {
  const auto horizons = integers("T", 2, 300);

  claim.step("sum-over-rounds", R"(R_T\le\frac12+\frac\pi2\sum_{t=2}^T\frac1{t-1})")
      .for_all(regrets, [](const Regret& r) {
        const double sum = smooth_sum([](double k) { return Approximation{1 / k, 0}; }, 1, r.horizon - 1).value;
        return regret_at_most(r.value, 0.5 + pi<double>() / 2 * sum, r.horizon);
      });

  claim.step("shift-the-sum", R"(\sum_{t=2}^T\frac1{t-1} = 1+\sum_{t=2}^{T-1}\int_{t-1}^t\frac1t\,ds)")
      .for_all(horizons, [](Count horizon) {
        Quadrature range = {1, real(horizon - 1)};
        for (Count t = 2; t < horizon; ++t) range.kinks.push_back(real(t));
        return equal(integrate([](double s) { return 1 / std::ceil(s); }, range),
                     to_double(harmonic_number(horizon - 1) - 1));
      });

  claim.step("harmonic", R"(\sum_{t=2}^{T-1}\frac1t\le\ln(T-1))")
      .note("Both sides are 0 at $T=2$.")
      .for_all(horizons, [](Count horizon) {
        return at_most(enclose(harmonic_number(horizon - 1) - 1), log(Interval(horizon - 1)));
      });

  claim.step("collect", R"(\frac12+\frac\pi2+\frac\pi2\int_1^{T-1}\frac{ds}s = \frac12+\frac\pi2(1+\ln(T-1)))")
      .note(
          R"(Left: built from the steps above, with $\tfrac\pi2$ as twice the bounds on $(I)$ and $(II)$. Right: the formula that the product uses.)")
      .for_all(horizons,
               [](Count horizon) { return equal(last_line(horizon), fem_regret_upper_bound(horizon), {1e-11}); });
}

void check_printed_bounds(Claim& claim, const Product& product) {
  const proved::Bound in_coq = {"theorem_1", R"(\frac12+\frac\pi2(1+\ln(T-1)))",
                                [](const Interval& t, const Interval& /*log2_m*/) {
                                  return Interval(1) / 2 + pi<Interval>() / 2 * (1 + log(t - 1));
                                },
                                2};
  proved::check_upper_bound(claim, product, in_coq, {"full-lipschitz", "full-continuous"}, "fem");

  claim
      .step("as-printed-by-the-product",
            R"(\text{simulate and Table 1 give this bound on continuous cdfs, and none with an atom})")
      .note(R"(The table must fit $\ln T$.)")
      .for_all(markets({"tilt:0.3", "beta:1/2,2", "0.9*uniform+0.1*atoms:1=1"}), listed("T", {1, 2, 1000}),
               [&](const Market& market, Count t) {
                 const Interval derived = last_line(t);
                 const bool continuous = market.distribution().mixture().atoms.empty();
                 return same_bound(product.broker("fem").bound(market, t),
                                   continuous ? std::optional(derived) : std::nullopt) &
                        same_bound(product.table1("full-continuous", t, 0).upper, derived) &
                        same_bound(product.table1("full-lipschitz", t, 0).upper, derived) &
                        same_bound(product.table1("full-continuous", t, 0).growth, log(Interval(t)));
               });
}

void check(Claim& claim, const CheckContext& context) {
  const auto regrets = computed_grid(computed_regrets);
  claim.statement("bound", R"(T\ge2\implies R_T\le\frac12+\frac\pi2(1+\ln(T-1)))")
      .note("The regret is computed, with its error: an integral over the two central order statistics of each round.")
      .for_all(regrets,
               [](const Regret& r) { return regret_at_most(r.value, fem_regret_upper_bound(r.horizon), r.horizon); });
  if (const auto* product = claim.product_for("real-brokers-left-out", context)) {
    check_broker(claim, *product, *context.stream(0));
    proved::check_follows_median(claim, *product, *context.stream(1));
  }

  check_one_round(claim);
  check_sum(claim, regrets);
  if (const auto* product = claim.product_for("printed-bounds-left-out", context))
    check_printed_bounds(claim, *product);

  claim.control("constant-too-small", R"(R_T\le\frac12+\frac1{6}(1+\ln(T-1)))")
      .note(R"(The regret grows as $\tfrac14\ln T$.)")
      .for_all(regrets, [](const Regret& r) { return at_most(r.value, 0.5 + (1 + std::log(r.horizon - 1)) / 6); });
}

}  // namespace
}  // namespace theorem_1

ClaimSpec theorem_1_claim() {
  return {{"theorem-1", "Theorem 1", "With full feedback, FEM has regret O(ln T) on every continuous cdf",
           R"(With full feedback and a continuous cdf, a broker who posts the empirical median (FEM) has regret )"
           R"($R_T\le\frac12+\frac\pi2(1+\ln(T-1))$. The proof takes $T\ge2$; one round loses at most $\tfrac12$.)"},
          theorem_1::check};
}

}  // namespace brokerage
