// The formula for Psi (section 5).
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/detail/shorthand.hpp>
#include <brokerage/theory/psi.hpp>

namespace brokerage {
namespace psi {
namespace {

Rational by_formula(PsiFormula formula, const Market& market, const Rational& p) {
  const Split split = market.distribution().split(p);
  return scaled_psi(formula, split.cdf(), split.at, Rational(1));
}

void check(Claim& claim, const CheckContext& /*context*/) {
  const auto laws = markets({"four-atoms:0", "four-atoms:1/4", "atoms:0=2/5,1=3/5", "atoms:1/2=1", "tilt:0.3",
                             "atoms:0.1=0.1,0.25=0.2,0.5=0.3,0.75=0.15,0.9=0.25", "0.55*uniform:0,1/2+0.45*atoms:0.8=1",
                             "0.7*uniform+0.3*atoms:0=1/3,1/2=2/3"});
  const auto prices = fractions("p", 0, 1, 60);

  claim.statement("printed", R"(\mathbb E\,G(p) = 2F(p)(1-F(p))+F(p)\,a,\qquad a=\nu\{p\})")
      .wrong(
          R"(At $p=\tfrac13$ under $\nu_0$ it gives $\tfrac{10}{16}$; Theorem 5 itself uses the true $\tfrac{11}{16}$.)")
      .for_all(laws, fractions("p", fraction(1, 3), 1, 2), [](const Market& market, const Rational& p) {
        return equal(reward_by_pairs(market, p), by_formula(PsiFormula::printed, market, p));
      });

  claim.repair("corrected", R"(\mathbb E\,G(p) = 2F(p)(1-F(p))+2F(p)\,a-a^2)")
      .note("The left side enumerates pairs of valuations.")
      .for_all(laws, prices, [](const Market& market, const Rational& p) {
        return equal(reward_by_pairs(market, p), by_formula(PsiFormula::corrected, market, p));
      });

  claim.repair("corrected-by-complement", R"(\mathbb E\,G(p) = 1-\mathbb P[V<p]^2-\mathbb P[V>p]^2)")
      .note("The same, shorter: a trade fails only if both valuations lie on one side.")
      .for_all(laws, prices, [](const Market& market, const Rational& p) {
        return equal(reward_by_pairs(market, p), market.distribution().reward(p));
      });

  claim
      .repair("as-the-engine-charges",
              R"(\text{the loss that a simulation adds for }p=\max_q\mathbb E\,G(q)-\mathbb E\,G(p))")
      .note("The maximum is over the grid and a median. The grid has every atom.")
      .for_all(laws, [&](const Market& market) {
        Rational best = reward_by_pairs(market, market.distribution().quantile(fraction(1, 2)));
        for (const auto& q : prices.values) best = std::max(best, reward_by_pairs(market, q));
        Comparison worst = not_applicable();
        for (const auto& p : prices.values) {
          const double loss = to_double(best - reward_by_pairs(market, p));
          worst += equal(market.quote(to_double(p)).loss, loss, {1e-13}) &
                   equal(market.quote(Price(ExactPrice{p})).loss, loss, {1e-13});
        }
        return worst;
      });

  claim.step("split-the-trade", R"(\mathbb E\,G(p) = \mathbb P[\{V_1\le p<V_2\}\cup\{V_2\le p\le V_1\}])")
      .wrong("This line from the proof of Lemma 1 leaves out $V_1<p=V_2$, which matters at an atom.")
      .for_all(laws, prices, [](const Market& market, const Rational& p) {
        return equal(reward_by_pairs(market, p), chance_of_split(market, p));
      });

  claim
      .repair("add-the-missing-pairs",
              R"(\mathbb E\,G(p) = \mathbb P[\{V_1\le p<V_2\}\cup\{V_2\le p\le V_1\}]+\mathbb P[V<p]\,a)")
      .for_all(laws, prices, [](const Market& market, const Rational& p) {
        const Split split = market.distribution().split(p);
        return equal(reward_by_pairs(market, p), chance_of_split(market, p) + split.below * split.at);
      });

  claim.step("evaluate-the-split", R"(\mathbb P[\{V_1\le p<V_2\}\cup\{V_2\le p\le V_1\}] = 2F(p)(1-F(p))+F(p)\,a)")
      .for_all(laws, prices, [](const Market& market, const Rational& p) {
        return equal(chance_of_split(market, p), by_formula(PsiFormula::printed, market, p));
      });

  claim.control("both-tied-counted-twice", R"(\mathbb E\,G(p) = 2F(p)(1-F(p))+2F(p)\,a)")
      .for_all(laws, prices, [](const Market& market, const Rational& p) {
        const Split split = market.distribution().split(p);
        return equal(reward_by_pairs(market, p), 2 * split.cdf() * (split.above + split.at));
      });
}

}  // namespace
}  // namespace psi

ClaimSpec psi_claim() {
  return {
      {"psi", "The formula for Ψ", "A formula gives the chance of a trade, also at an atom",
       R"(For any law $\nu$ with cdf $F$, the paper gives the probability of a trade at a price $p$ with mass )"
       R"($a=\nu\{p\}$ as $\Psi(p)=2F(p)(1-F(p))+F(p)\,a$.)",
       R"(The printed formula misses the trades in which one valuation $V_2$ equals the price and the other, $V_1$, lies below it. )"
       R"(The corrected one is $\Psi=2F(1-F)+2Fa-a^2$.)"},
      psi::check};
}

}  // namespace brokerage
