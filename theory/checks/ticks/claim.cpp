// Our results for valuations that lie on ticks: the broker `ticks`, and the rate T^(2/3) from both sides.
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/ticks/parts.hpp>

namespace brokerage {
namespace tick_checks {
namespace {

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
