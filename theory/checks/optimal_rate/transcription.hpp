// The definition of `bracket` in docs/results/optimal-rate.md, word for word: the real broker's slow twin.
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::optimal_rate {

struct Node {
  Rational low = 0;
  Rational high = 1;
  Count depth = 0;

  [[nodiscard]] Rational middle() const { return (low + high) / 2; }
};

struct PlayedTest {
  Rational price;
  Count step;  ///< Its index among the steps.
  Count hint_above;
  Count hint_below;
  int answer = 0;  ///< 0 if the horizon cut it.
  Count winner = 0;
};

/// A run of the twin, beside the real broker.
struct Transcript {
  std::vector<Node> steps;  ///< Where each starts.
  std::vector<PlayedTest> tests;
  Comparison same_prices = not_applicable();
};

/// The two bits of a round, in the test of this index and price.
using BitSource = std::function<TwoBits(Count test, const Rational& price)>;

Transcript play_beside_the_real_broker(const CheckContext& context, Count horizon, const BitSource& source);

}  // namespace brokerage::optimal_rate
