// The parts of the claim ticks. The steps are numbered as in docs/results/ticks.md.
#pragma once

#include <numeric>

#include <fmt/ranges.h>

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::tick_checks {

/// ψ(a, b): the chance of a trade at a price with P(V < price) = a and P(V <= price) = b.
template <class Number>
Number psi(const Number& a, const Number& b) {
  return 1 - square(std::max<Number>(a, 0)) - square(std::max<Number>(1 - b, 0));
}

/// A law of valuations on the ticks 0 to last().
struct Law {
  std::vector<Rational> masses;

  [[nodiscard]] Count last() const { return std::ssize(masses) - 1; }

  [[nodiscard]] Rational cdf(Count tick) const {
    return std::accumulate(masses.begin(), masses.begin() + tick + 1, Rational(0));
  }

  /// By going through the pairs of valuations. The price is in ticks, and need not be one.
  [[nodiscard]] Rational reward(const Rational& price) const {
    Rational chance = 0;
    for (Count v = 0; v <= last(); ++v) {
      for (Count w = 0; w <= last(); ++w) chance += trades<Rational>(price, v, w) ? masses[v] * masses[w] : 0;
    }
    return chance;
  }

  [[nodiscard]] Rational loss(const Rational& price) const {
    Rational best = 0;
    for (Count k = 0; k <= last(); ++k) best = std::max(best, reward(k));
    return best - reward(price);
  }
};

inline Grid<Law> laws_with_weights(const std::vector<Counts>& all) {
  Grid<Law> laws = {{fmt::format("the laws with the weights {}", fmt::join(all, ", "))}};
  for (const Counts& weights : all) {
    Law law;
    for (const Count weight : weights)
      law.masses.push_back(fraction(weight, std::accumulate(weights.begin(), weights.end(), Count{0})));
    laws.add(fmt::format("weights {}", weights), law);
  }
  return laws;
}

inline Grid<Law> every_law(Count last, Count parts) {
  std::vector<Counts> all;
  for_each_sequence(last + 1, parts + 1, [&](const Counts& weights) {
    if (std::accumulate(weights.begin(), weights.end(), Count{0}) == parts) all.push_back(weights);
  });
  Grid<Law> laws = laws_with_weights(all);
  laws.labels.range = fmt::format("every law on the ticks 0 to {} with masses in units of 1/{}", last, parts);
  return laws;
}

void check_real_broker(Claim& claim, const LentBroker& broker, RandomSource& random);
void check_plain_broker(Claim& claim);
void check_lower_bound(Claim& claim);
void check_lower_bound_in_play(Claim& claim, const Product& product, RandomSource& coins);

}  // namespace brokerage::tick_checks
