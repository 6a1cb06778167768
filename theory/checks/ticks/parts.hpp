// The parts of the claim ticks. The steps are numbered as in docs/results/ticks.md.
#pragma once

#include <algorithm>
#include <vector>

#include <brokerage/theory/claims/claim.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>

namespace brokerage::tick_checks {

/// ψ(a, b): the chance of a trade at a price with P(V < price) = a and P(V <= price) = b.
template <class Number>
Number psi(const Number& a, const Number& b) {
  return 1 - square(std::max<Number>(a, 0)) - square(std::max<Number>(1 - b, 0));
}

/// A law of valuations on the ticks 0 to last().
struct Law {
  std::vector<Rational> weights;

  [[nodiscard]] Count last() const { return std::ssize(weights) - 1; }
  [[nodiscard]] Rational cdf(Count tick) const;

  /// By going through the pairs of valuations. The price is in ticks, and need not be one.
  [[nodiscard]] Rational reward(const Rational& price) const;
  [[nodiscard]] Rational best_reward() const;
  [[nodiscard]] Rational loss(const Rational& price) const { return best_reward() - reward(price); }

  /// With the last tick at 1.
  [[nodiscard]] Market market() const;
};

Grid<Law> laws_with_weights(const std::vector<Counts>& all);

/// Every law on the ticks 0 to `last` whose masses are multiples of 1/parts.
Grid<Law> every_law(Count last, Count parts);

void check_best_tick(Claim& claim);
void check_real_broker(Claim& claim, const LentBroker& broker, RandomSource& random);
void check_plain_broker(Claim& claim);
void check_lower_bound(Claim& claim);
void check_lower_bound_in_play(Claim& claim, const Product& product, RandomSource& coins);

}  // namespace brokerage::tick_checks
