#include <algorithm>
#include <map>
#include <numeric>

#include <brokerage/sim/replay/detail/hindsight.hpp>

namespace brokerage {

// A round trades from its lower value to its higher one, if at all. So the lowest best price is such a lower value, or
// the first tick from there on.
BestInHindsight best_in_hindsight(const Ladder& ladder, const TradingTerms& terms) {
  const Ticks* ticks = terms.ticks();
  const auto& positions = ladder.positions();
  std::vector<std::int32_t> counts(2 * ladder.rungs() + 1);
  for (std::size_t i = 0; i < positions.size(); i += 2) {
    if (!can_trade(terms.rule, positions[i], positions[i + 1])) continue;
    ++counts[std::min(positions[i], positions[i + 1])];
    --counts[std::max(positions[i], positions[i + 1]) + 1];
  }
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  BestInHindsight best = {ticks != nullptr ? ticks->value(0) : ladder.value(0), 0};
  for (std::size_t rung = 0; rung < ladder.rungs(); ++rung) {
    double price = ladder.value(rung);
    if (ticks != nullptr) price = ticks->value(std::min(ticks->at_or_above(price), ticks->last()));
    const Count made = counts[price == ladder.value(rung) ? 2 * rung + 1 : ladder.position_of_value(price)];
    if (made > best.trades) best = {price, made};
  }
  return best;
}

std::optional<Count> best_trades_by_kind(const Ladder& ladder, const TradingTerms& terms, const FeatureRounds& rounds,
                                         const std::vector<FeatureColumn>& columns) {
  if (std::any_of(columns.begin(), columns.end(), [](const FeatureColumn& column) { return column.labels.empty(); }))
    return std::nullopt;
  std::map<std::vector<double>, std::vector<double>> values_by_kind;
  std::vector<double> kind(columns.size());
  for (Count i = 0; i < std::ssize(ladder.positions()); ++i) {
    for (std::size_t j = 0; j < columns.size(); ++j) kind[j] = columns[j].cells[rounds.row_of(i / 2)];
    values_by_kind[kind].push_back(ladder.value(ladder.positions()[i] / 2));
  }
  Count trades = 0;
  for (const auto& [one_kind, values] : values_by_kind)
    trades += best_in_hindsight(Ladder(values, {terms.units.low(), terms.units.high()}), terms).trades;
  return trades;
}

}  // namespace brokerage
