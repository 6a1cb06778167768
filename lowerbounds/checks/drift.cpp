// The claim drift, and its Steps 12 and 13: what no broker can avoid, in the number of switches and in the variation.
#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/drifting.hpp>
#include <brokerage/lowerbounds/wide_tilts.hpp>
#include <brokerage/theory/checks/drift/parts.hpp>

namespace brokerage {
namespace drift {
namespace {

void check_switches(Claim& claim) {
  claim.step("12-blocks", R"(\tfrac{S+1}8\ln(1+\tfrac n{23})\le\sum_{\text{blocks}}\text{the bound of sharp-lower})")
      .note(R"(At $w=\tfrac23$. The left side must also be the right one with $9\pi^2/4\approx22.2$ rounded up to 23.)")
      .for_all(listed("S", {0, 1, 6, 99}), listed("T", {100, 1000, 1'000'000}), [](Count s, Count t) {
        const WideTilts tilts = {2.0 / 3};
        const Count n = t / (s + 1);
        const double blocks = real(s) * tilts.regret_lower_bound(n) + tilts.regret_lower_bound(t - s * n);
        const double scale = std::ceil(1 / std::expm1(8 * tilts.regret_lower_bound(1)));
        const double bound = switching_regret_lower_bound(s, t);
        return at_most(bound, blocks, {1e-9}) & equal(bound, real(s + 1) * std::log(1 + real(n) / scale) / 8, {1e-9});
      });
}

Comparison two_tilts_are_close_but_conflict(const Rational& eta, const Rational& q) {
  const Distribution high(tilt(fraction(1, 2) + eta));
  const Distribution low(tilt(fraction(1, 2) - eta));
  Rational gap = 0;
  Rational least = 1;
  for (Count i = 0; i <= 256; ++i) {  // The best price is on this grid.
    const Rational price = fraction(i, 256);
    gap = std::max(gap, high.cdf(price) - low.cdf(price));
    least = std::min(least, fraction(1, 2) - q * high.reward(price) - (1 - q) * low.reward(price));
  }
  return equal(gap, eta / 2) & equal(least, q * (1 - q) * eta * eta / 2);
}

/// E 4q(1 - q) after so many rounds of a block, in exact fractions, for n = root^2.
Rational mean_doubt(Count rounds, Count root) {
  const Rational eta = fraction(1, 2 * root);
  const Distribution law(tilt(fraction(1, 2) + eta));
  const Rational lower_tail = law.cdf(fraction(1, 8));
  const Rational upper_tail = 1 - law.cdf(fraction(7, 8));
  return multinomial_expectation(2 * rounds, {lower_tail, upper_tail, 1 - lower_tail - upper_tail},
                                 [&](const Counts& seen) {
                                   const Rational odds = power(lower_tail / upper_tail, std::abs(seen[0] - seen[1]));
                                   return 4 * odds / square<Rational>(1 + odds);
                                 });
}

void check_variation(Claim& claim) {
  claim.step("13-two-tilts", R"(\max_p|F_+-F_-|=\eta/2,\qquad\min_p\mathbb E\,\text{loss}=q(1-q)\eta^2/2)")
      .for_all(fractions("η", fraction(1, 8), fraction(1, 2), 3), fractions("q", 0, 1, 4),
               two_tilts_are_close_but_conflict);
  claim.step("13-doubt-lasts", R"(1-s/n\le(1-\eta^2)^{4s}\le\mathbb E\,4q(1-q))")
      .for_all(integers("√n", 2, 4), integers("s", 0, 15), [](Count root, Count s) {
        const Rational affinity = power(1 - fraction(1, 4 * root * root), 4 * s);
        return at_most(1 - fraction(s, root * root), affinity) & at_most(affinity, mean_doubt(s, root));
      });

  const auto is_forced = [](double factor) {
    return [=](Count t, const Rational& share) {
      const double v = to_double(share * t);
      const auto n = static_cast<Count>(std::ceil(std::pow(real(t) / (4 * v), 2.0 / 3)));
      const double eta = 0.5 / std::sqrt(real(n));
      double forced = 0;
      for (Count round = 0; round < t; ++round) forced += (1 - real(round % n) / real(n)) * eta * eta / 8;
      const double halved = real(t) * eta * eta / 16;
      const Count changes = (t - 1) / n;
      return at_most(real(changes) * eta / 2, v, {1e-12}) & at_most(halved, forced, {1e-12}) &
             at_most(factor * varying_regret_lower_bound(v, t), halved, {1e-12});
    };
  };
  const auto horizons = listed("T", {1, 10, 1000});
  const auto shares = fractions("V/T", fraction(1, 10'000), fraction(2499, 10'000), 40);
  claim
      .step("13-sum",
            R"(\tfrac1{51}(TV^2)^{1/3}\le T\eta^2/16\le\sum_t\tfrac{\eta^2}8(1-s_t/n),\qquad\text{the variation}\le V)")
      .for_all(horizons, shares, is_forced(1));
  claim.control("13-fifty", R"(\tfrac1{50}(TV^2)^{1/3}\le T\eta^2/16)").for_all(horizons, shares, is_forced(51.0 / 50));
  claim.step("13-constant", R"(\lceil128/4^{2/3}\rceil=51)").evaluate("one number", [] {
    return equal(std::ceil(128 / std::cbrt(16)), 20 / varying_regret_lower_bound(2, 2000), {1e-9});
  });
}

void check(Claim& claim, const CheckContext& context) {
  if (const auto* product = claim.product_for("real-brokers-left-out", context)) check_statement(claim, *product);
  check_stretches(claim, *context.stream(2));
  check_track(claim, context);
  check_recent(claim, context);
  check_switches(claim);
  check_variation(claim);
}

}  // namespace
}  // namespace drift

ClaimSpec drift_claim() {
  return {
      {.id = "drift",
       .title = "Markets that drift",
       .summary = "Ours: track and recent follow a changing market, at the best rates up to logarithms",
       .statement =
           R"(Let the market switch $S$ times, or let its cdf move by $V$ in all. Up to logarithms, the broker track, with 2 bits and Lipschitz cdfs, )"
           R"(and the broker recent, with full feedback and continuous cdfs, have a regret of at most $1+\min(S,(TV^2)^{1/3})$ against each round's best price. )"
           R"(They know neither $S$ nor $V$, and no broker has a better rate in either. The proofs are ours, and have not been peer reviewed.)",
       .origin = Origin::ours},
      drift::check};
}

}  // namespace brokerage
