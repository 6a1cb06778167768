// Our results for valuations that lie on ticks: the broker `ticks`, and the rate T^(2/3) from both sides.
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/ticks/parts.hpp>

namespace brokerage {
namespace tick_checks {
namespace {

/// Step 1, on which both sides rest.
void check_best_tick(Claim& claim) {
  const auto laws = every_law(3, 8);
  const Rational half = fraction(1, 2);
  const auto median_of = [&](const Law& law) {
    Count k = 0;
    while (law.cdf(k) < half) ++k;
    return k;
  };
  claim.step("1-chance-of-a-trade", R"(\Psi_k=\psi(F_{k-1},F_k))")
      .note("Against the sum over all pairs of valuations.")
      .for_all(laws, integers("k", 0, 3),
               [](const Law& law, Count k) { return equal(law.reward(k), psi(law.cdf(k - 1), law.cdf(k))); });

  claim.step("1-the-median-beats-a-half", R"(\tfrac12<\tfrac12+u(1-u)+v(1-v)=\Psi_k)")
      .for_all(laws, [&](const Law& law) {
        const Count k = median_of(law);
        const Rational u = half - law.cdf(k - 1);
        const Rational v = law.cdf(k) - half;
        return equal(half + u * (1 - u) + v * (1 - v), law.reward(k)) & less(half, law.reward(k));
      });

  claim.step("1-a-block-bounds-its-prices", R"(\Psi(p)\le\psi(F_i,F_j))")
      .note(R"(For $i<k\le j$, at the price $p=k$ and at the price halfway to the next tick.)")
      .for_all(laws, integers("i", -1, 2), integers("j", 0, 3), [&](const Law& law, Count i, Count j) {
        Comparison worst = not_applicable();
        for (Count k = i + 1; k <= j; ++k)
          worst += at_most(std::max(law.reward(k), law.reward(k + half)), psi(law.cdf(i), law.cdf(j)));
        return worst;
      });

  claim.control("the-median-is-best", R"(\Psi^*-\Psi_k=0\text{ at the median }k)").for_all(laws, [&](const Law& law) {
    return equal(law.loss(median_of(law)), 0);
  });
}

void check(Claim& claim, const CheckContext& context) {
  const Product* product = claim.product_for("real-brokers-left-out", context);
  check_best_tick(claim);
  if (product != nullptr) check_real_broker(claim, product->any_broker("ticks"), *context.stream(0));
  check_plain_broker(claim);
  check_lower_bound(claim);
  if (product != nullptr) check_lower_bound_in_play(claim, *product, *context.stream(1));
}

}  // namespace
}  // namespace tick_checks

ClaimSpec ticks_claim() {
  return {
      {.id = "ticks",
       .title = "Prices on ticks",
       .summary = "Ours: with 2 bits and valuations on known ticks, the best regret grows as T^(2/3)",
       .statement =
           R"(Let the valuations lie on the known ticks $0,\dots,n$, with $n\ge2$. With 2-bit feedback a plain broker has $R_T\le n+4(n\ln2n)^{1/3}T^{2/3}$, )"
           R"(and for $T\ge1000$ every broker has $R_T\ge T^{2/3}/16$ on some law. The losses of the broker ticks are almost surely $O(T^{2/3})$; )"
           R"(their mean is not proved to have that rate. The proofs are ours, and have not been peer reviewed.)",
       .origin = Origin::ours},
      tick_checks::check};
}

}  // namespace brokerage
