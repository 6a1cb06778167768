#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <brokerage/theory/checks/ticks/parts.hpp>
#include <brokerage/theory/markets/mixture.hpp>

namespace brokerage::tick_checks {

Rational Law::cdf(Count tick) const {
  return std::accumulate(weights.begin(), weights.begin() + tick + 1, Rational(0)) /
         std::accumulate(weights.begin(), weights.end(), Rational(0));
}

Rational Law::reward(const Rational& price) const {
  Rational trading = 0;
  for (Count v = 0; v <= last(); ++v) {
    for (Count w = 0; w <= last(); ++w) {
      if (trades<Rational>(price, v, w)) trading += weights[v] * weights[w];
    }
  }
  return trading / square(std::accumulate(weights.begin(), weights.end(), Rational(0)));
}

Rational Law::best_reward() const {
  Rational best = 0;
  for (Count k = 0; k <= last(); ++k) best = std::max(best, reward(k));
  return best;
}

Market Law::market() const {
  Mixture mixture;
  for (Count k = 0; k <= last(); ++k) {
    if (weights[k] > 0) mixture.atoms.push_back({fraction(k, last()), cdf(k) - cdf(k - 1)});
  }
  return {"a law on ticks", mixture};
}

Grid<Law> laws_with_weights(const std::vector<Counts>& all) {
  Grid<Law> laws = {{fmt::format("the laws with the weights {}", fmt::join(all, ", "))}};
  for (const Counts& weights : all) laws.add(fmt::format("weights {}", weights), {{weights.begin(), weights.end()}});
  return laws;
}

Grid<Law> every_law(Count last, Count parts) {
  std::vector<Counts> all;
  for_each_sequence(last + 1, parts + 1, [&](const Counts& weights) {
    if (std::accumulate(weights.begin(), weights.end(), Count{0}) == parts) all.push_back(weights);
  });
  Grid<Law> laws = laws_with_weights(all);
  laws.labels.range = fmt::format("every law on the ticks 0 to {} with masses in units of 1/{}", last, parts);
  return laws;
}

}  // namespace brokerage::tick_checks
