// Our bound on the 2-bit broker `bracket`, which closes the paper's gap of ln T: the statement.
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/optimal_rate/parts.hpp>
#include <brokerage/theory/checks/optimal_rate/transcription.hpp>

namespace brokerage {
namespace optimal_rate {
namespace {

double regret_over_every_sequence(const LentBroker& bracket, const Market& market, Count horizon, RandomSource& coins) {
  double regret = 0;
  for_each_sequence(horizon - 1, 3, [&](const Counts& ones) {
    const auto broker = bracket.start<TwoBits>(horizon, coins);
    Price price = broker->post();
    Quote quote = market.quote(price);
    double chance = 1;
    double loss = quote.loss;
    for (const Count count : ones) {
      chance *=
          (count > 0 ? quote.cdf : 1 - quote.cdf) * (count > 1 ? quote.cdf : 1 - quote.cdf) * (count == 1 ? 2 : 1);
      broker->observe({count > 0, count > 1});
      if (const Price next = broker->post(); !next.same_as(price)) quote = market.quote(price = next);
      loss += quote.loss;
    }
    regret += chance * loss;
  });
  return regret;
}

void check_statement(Claim& claim, const LentBroker& bracket, RandomSource& coins) {
  claim.statement("bound", R"(R_T\le13\log_2M+8\log_2T+69)")
      .note("The mean of 100 runs of the real broker.")
      .for_all(markets({"uniform", "tilt:0.3", "beta:2,1", "beta:40,3", "uniform:1/3,1027/3072",
                        "0.5*uniform:0.3,0.31+0.5*uniform:0.31,1", "0.51*uniform:0,0.001+0.49*uniform:0.9,1",
                        "needle:30,357913942", "needle:200,12345"}),
               listed("T", {10'000, 1'000'000, 100'000'000}), [&](const Market& market, Count t) {
                 const double bound = bracket_regret_upper_bound(t, market.shape().log2_lipschitz.value());
                 return trivial_if(2 * bound >= real(t),
                                   at_most(bracket.simulate(market, t, 100, Pace::fast_path), bound));
               });

  claim
      .statement("real-broker-has-the-exact-regret",
                 R"(\text{the real broker's mean regret}=\text{what the command exact gives})")
      .note("Over every sequence of the rounds' sums of bits.")
      .for_all(markets({"uniform:0.1,0.6", "four-atoms:1/4"}), listed("T", {1, 5, 10}),
               [&](const Market& market, Count horizon) {
                 return bracket.exact_gives(market, horizon,
                                            regret_over_every_sequence(bracket, market, horizon, coins), 1e-9);
               });

  claim.statement("simulate-agrees-with-exact", R"(\text{the mean regret of 4000 runs}=R_T)")
      .note("On the fast path and round by round.")
      .for_all(markets({"beta:2,1", "uniform:0.3,0.4", "0.6*uniform+0.4*atoms:0.7=1"}), listed("T", {200}),
               [&](const Market& market, Count t) { return simulates_exact_regret(bracket, market, t, 4000); });
}

void check_cap(Claim& claim, const CheckContext& context) {
  claim
      .statement(
          "real-broker-at-the-cap",
          R"(\text{the real broker posts the twin's prices down to the deepest interval, along its chain, and back})")
      .note("The bits are those of an atom for 8400 tests, and then those of another.")
      .for_all(fractions("atom", 0, 1, 3), [&](const Rational& atom) {
        const auto bits = [&](Count test, const Rational& price) {
          const bool bit = price >= (test < 8400 ? atom : fraction(1, 2));
          return TwoBits{bit, bit};
        };
        return play_beside_the_real_broker(context, 70'000, bits).same_prices;
      });
}

void check_printed_bounds(Claim& claim, const Product& product) {
  claim
      .step("as-printed-by-the-product",
            R"(\text{simulate and Table 1 give this bound on Lipschitz cdfs within the cap, and none on others})")
      .note(R"(The table's markets must have the $M$ that it assumes, and it must fit $\ln(MT)$.)")
      .for_all(markets({"uniform", "tilt:0.3", "needle:4096,5", "uniform:0,1e-1300", "beta:1/2,2", "four-atoms:0"}),
               listed("T", {1, 1000}), [&](const Market& market, Count t) {
                 const auto printed = product.broker("bracket").bound(market, t);
                 const Rational m = lipschitz_of(market);
                 if (m == 0 || m > power_of_two(4157)) return same_bound(printed, std::nullopt);
                 const CellBounds cell = product.table1("two-bit-lipschitz-ours", t, log2_of(m));
                 const Interval derived = last_line(t, binary_log(enclose(m)));
                 return same_bound(printed, derived) & same_bound(cell.upper, derived) &
                        same_bound(cell.growth, log(enclose(m * t))) &
                        series_have_their_m(product, "two-bit-lipschitz-ours");
               });
}

void check(Claim& claim, const CheckContext& context) {
  // The parts come first, to give a witness against a faulty one. The checks that play them could only throw.
  check_walk(claim);
  check_rule(claim);
  if (const auto* product = claim.product_for("real-brokers-left-out", context))
    check_statement(claim, product->broker("bracket"), *context.stream(0));
  check_cap(claim, context);
  check_single_test(claim);
  check_whole_runs(claim, context);
  check_constants(claim);
  if (const auto* product = claim.product_for("printed-bounds-left-out", context))
    check_printed_bounds(claim, *product);
}

}  // namespace
}  // namespace optimal_rate

ClaimSpec optimal_rate_claim() {
  return {
      {.id = "optimal-rate",
       .title = "The optimal 2-bit rate",
       .summary = "Ours: with 2 bits, bracket has regret O(ln MT), which meets Theorem 4",
       .statement =
           R"(With 2-bit feedback and an $M$-Lipschitz cdf, the broker bracket has regret $R_T\le13\log_2M+8\log_2T+69$, knowing neither $M$ nor $T$. )"
           R"(Where the lower bound of Theorem 4 applies, the best possible regret is therefore $\Theta(\ln MT)$. The proof is ours, and has not been peer reviewed.)",
       .origin = Origin::ours},
      optimal_rate::check};
}

}  // namespace brokerage
