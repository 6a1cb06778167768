#include <algorithm>

#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/on_ticks.hpp>

namespace brokerage {

TickSplit split_at_tick(const Market& market, const Ticks& ticks, Count tick) {
  if (market.sample() == nullptr) {
    const Split split = market.split(*ticks.price(tick).exact());
    return {to_double(split.below), to_double(split.cdf())};
  }
  const auto& all = market.segments();
  const auto mass_before = [&](const auto& is_before) {
    const auto next = std::partition_point(all.begin(), all.end(), is_before);
    return next == all.end() ? 1 : next->below;
  };
  const auto shares = ticks.shares_of(tick);
  return {mass_before([&](const Market::Segment& atom) { return atom.start < shares.first; }),
          mass_before([&](const Market::Segment& atom) { return atom.start <= shares.second; })};
}

// Off the atoms the reward is 2F(1 - F), so the best tick is next to the median or on an atom. In a market of values
// several atoms can stand for one tick, so no atom is ruled out by its own reward.
Count best_tick(const Market& market, const Ticks& ticks) {
  const Count central = ticks.at_or_below(market.quantile(0.5));
  std::vector<Count> candidates = {std::max<Count>(central - 1, 0), central, std::min(central + 1, ticks.last())};
  for (const auto& segment : market.segments()) {
    const Count tick = ticks.at_or_below(segment.start);
    if (segment.has_atom && tick != candidates.back()) candidates.push_back(tick);
  }
  std::pair<double, Count> best = {-1, 0};
  for (const Count tick : candidates) best = std::max(best, {split_at_tick(market, ticks, tick).reward(), -tick});
  return -best.second;
}

double mass_off_ticks(const Market& market, const Ticks& ticks) {
  double mass = 0;
  double reached = 0;
  for (const auto& segment : market.segments()) {
    const auto [low, high] = ticks.shares_of(ticks.at_or_below(segment.start));
    mass += (low <= segment.start && segment.start <= high ? segment.below : segment.cdf) - reached;
    reached = segment.cdf;
  }
  return mass;
}

}  // namespace brokerage
