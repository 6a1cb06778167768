// The bound on `cross`: one choice of a price, and the sum over the rounds.
#include <brokerage/theory/checks/fixed_roles/parts.hpp>

namespace brokerage::fixed_roles {
namespace {

/// The number of pairs at the next change of the price.
Count next_change(Count pairs) { return pairs + (pairs + 31) / 32; }

double mean_supremum_bound(Count n) { return std::sqrt(std::numbers::pi / real(8 * n)); }

/// #{S <= p} #{B >= p}.
Count crossings(const std::vector<Valuations>& seen, double price) {
  return std::count_if(seen.begin(), seen.end(), [&](Valuations pair) { return pair.first <= price; }) *
         std::count_if(seen.begin(), seen.end(), [&](Valuations pair) { return pair.second >= price; });
}

Comparison follows_the_definition(const LentBroker& cross, Count values, Count ticks, RandomSource& random) {
  constexpr Count horizon = 300;
  const Units units = with_ticks(ticks);
  const auto broker = cross.start_with<Valuations>({horizon, random, units.ticks(), TradeRule::fixed_roles});
  const auto draw = [&] { return std::floor(random.uniform() * real(values + 1)) / real(values); };
  std::vector<Valuations> seen;
  double price = 0.5;
  Comparison all = not_applicable();
  for (Count t = 1, change = 1; t <= horizon; ++t) {
    all += equal(Rational(broker->post().value()), Rational(price));
    broker->observe(seen.emplace_back(Valuations{draw(), draw()}));
    if (t < change) continue;
    change = next_change(t);
    std::pair<Count, double> best = {1, 0};
    for (const Valuations pair : seen) {
      const double ask = ticks > 0 ? std::ceil(pair.first * real(ticks)) / real(ticks) : pair.first;
      best = std::min(best, {-crossings(seen, ask), ask});
    }
    price = best.second;
  }
  return all;
}

Comparison loses_only_the_errors(Count n, const Rational& middle) {
  const std::vector<Rational> prices = {0, fraction(1, 2), 1};
  const auto law = [&](const std::vector<Rational>& masses, Count total) {
    return Distribution({{{0, masses[0] / total}, {prices[1], masses[1] / total}, {1, masses[2] / total}}});
  };
  const std::vector<Rational> sellers = {fraction(1, 3), middle, fraction(2, 3) - middle};
  const std::vector<Rational> buyers = {fraction(2, 5), fraction(1, 5), fraction(2, 5)};
  const Traders truth = {law(sellers, 1), law(buyers, 1)};
  const Rational best =
      *std::find_if(prices.begin(), prices.end(), [&](auto& p) { return truth.reward(p) == truth.best(); });
  Rational mean = 0;
  Comparison all = not_applicable();
  for_each_multinomial(n, sellers, [&](const Counts& asks, const Rational& of_asks) {
    for_each_multinomial(n, buyers, [&](const Counts& bids, const Rational& of_bids) {
      const Traders seen = {law({asks.begin(), asks.end()}, n), law({bids.begin(), bids.end()}, n)};
      Rational over_f = 0;
      Rational over_h = 0;
      Rational loss = 0;  // Of the worst price that maximises the observed reward.
      for (const Rational& p : prices) {
        over_f = std::max(over_f, seen.f(p) - truth.f(p));
        over_h = std::max(over_h, seen.h(p) - truth.h(p));
        if (seen.reward(p) == seen.best()) loss = std::max(loss, truth.reward(best) - truth.reward(p));
      }
      const Rational luck = truth.reward(best) - seen.reward(best);
      mean += of_asks * of_bids * luck;
      all += at_most(loss, luck + over_f + over_h);
    });
  });
  return all & equal(mean, Rational(0));
}

Comparison supremum_is_small(double share, Count n) {
  double mean = 0;
  double term = 1;
  for (Count k = 0; k < n; ++k) mean += (term *= real(n - k) / real(n)) / real(2 * n);
  return at_most(mean, share * mean_supremum_bound(n), {1e-12});
}

}  // namespace

double cross_last_line(Count horizon) {
  return 1 + rounded_up(std::sqrt(33 * std::numbers::pi / 16)) * std::sqrt(horizon);
}

void check_cross(Claim& claim, const CheckContext& context) {
  if (const auto* product = claim.product_for("real-cross-left-out", context)) {
    claim
        .statement("cross-follows-the-definition",
                   R"(\text{the real cross's price}=\text{the price found by counting})")
        .note("In 300 rounds, with valuations in so many equal steps. On ticks, each ask is rounded up to one.")
        .for_all(listed("steps", {1, 2, 10, 64, 1 << 30}), listed("ticks N, if any", {0, 10}), integers("run", 10, 14),
                 [&](Count values, Count ticks, Count run) {
                   return follows_the_definition(product->any_broker("cross"), values, ticks, *context.stream(run));
                 });
  }
  claim
      .step("1-two-errors",
            R"(r^*-r(P)\le(r-\hat r)(p^*)+\sup(\hat F-F)+\sup(\hat H-H),\qquad\mathbb E\,(r-\hat r)(p^*)=0)")
      .note("For every sample of n pairs from the atoms 0, 1/2 and 1, however a tie is broken.")
      .for_all(integers("n", 1, 4), fractions("P(S = 1/2)", fraction(1, 10), fraction(1, 2), 2), loses_only_the_errors);

  const auto sizes = listed("n", {1, 2, 3, 10, 100, 10'000});
  claim.step("2-mean-supremum", R"(\mathbb E\sup(\hat F-F)\le\sqrt{\pi/(8n)})")
      .note(R"(The mean is largest on a continuous cdf, where it is $\frac1{2n}\sum_{k=1}^n\frac{n!}{(n-k)!\,n^k}$.)")
      .for_all(sizes, std::bind_front(supremum_is_small, 1.0));
  claim.control("2-smaller-supremum", R"(\mathbb E\sup(\hat F-F)\le0.99\sqrt{\pi/(8n)})")
      .for_all(sizes, std::bind_front(supremum_is_small, 0.99));

  claim.step("3-sum", R"(\tfrac{32}{33}t<n_t,\qquad1+\sum_{t<T}2\sqrt{\pi/(8n_t)}\le1+2.55\sqrt T)")
      .note("Round $t+1$ uses $n_t$ pairs.")
      .for_all(listed("T", {1, 2, 100, 1'000'000}), [](Count horizon) {
        double sum = 1;
        for (Count t = 1, n = 1; t < horizon; ++t) {
          if (t == next_change(n)) n = t;
          if (32 * t >= 33 * n) return less(fraction(32 * t, 33), Rational(n));
          sum += 2 * mean_supremum_bound(n);
        }
        return at_most(sum, cross_last_line(horizon), {1e-6});
      });
}

}  // namespace brokerage::fixed_roles
