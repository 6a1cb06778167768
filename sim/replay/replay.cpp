#include <algorithm>
#include <cmath>
#include <numeric>

#include <boost/random/uniform_int_distribution.hpp>
#include <fmt/format.h>

#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/sim/replay/detail/feature_rounds.hpp>
#include <brokerage/sim/replay/diagnosis.hpp>
#include <brokerage/sim/replay/ladder.hpp>
#include <brokerage/sim/replay/replay.hpp>
#include <brokerage/theory/messages/error.hpp>

namespace brokerage {
namespace {

/// std::shuffle differs between platforms.
void permute(std::vector<double>& values, std::uint64_t seed, std::size_t together) {
  RandomStream random({seed, 0}, Channel::shuffle);
  for (std::size_t left = values.size() / together; left > 1; --left) {
    const std::size_t other = boost::random::uniform_int_distribution<std::size_t>(0, left - 1)(random);
    for (std::size_t i = 0; i < together; ++i)
      std::swap(values[(left - 1) * together + i], values[other * together + i]);
  }
}

/// The first values of the rounds among themselves, and the second values too.
void permute_columns(std::vector<double>& values, std::uint64_t seed) {
  RandomStream random({seed, 0}, Channel::shuffle);
  for (std::size_t left = values.size() / 2; left > 1; --left) {
    for (std::size_t column = 0; column < 2; ++column) {
      const std::size_t other = boost::random::uniform_int_distribution<std::size_t>(0, left - 1)(random);
      std::swap(values[2 * (left - 1) + column], values[2 * other + column]);
    }
  }
}

/// An odd last value stays last.
void reverse_pairs(std::vector<double>& values) {
  std::reverse(values.begin(), values.end() - std::ssize(values) % 2);
  for (std::size_t i = 0; i + 1 < values.size(); i += 2) std::swap(values[i], values[i + 1]);
}

void put_in_order(std::vector<double>& values, const ReplayOptions& options) {
  const bool has_roles = options.rule == TradeRule::fixed_roles;
  if (options.reverse) has_roles ? reverse_pairs(values) : std::reverse(values.begin(), values.end());
  if (options.reverse_rounds) reverse_pairs(values);
  if (options.shuffle) has_roles ? permute_columns(values, *options.shuffle) : permute(values, *options.shuffle, 1);
  if (options.shuffle_rounds) permute(values, *options.shuffle_rounds, 2);
}

/// A round trades from its lower value to its higher one, if at all. So the lowest best price is such a lower value, or
/// the first tick from there on.
void find_best_in_hindsight(const Ladder& ladder, const Ticks* ticks, TradeRule rule, Replay& result) {
  const auto& positions = ladder.positions();
  std::vector<std::int32_t> counts(2 * ladder.rungs() + 1);
  for (std::size_t i = 0; i < positions.size(); i += 2) {
    if (rule == TradeRule::fixed_roles && positions[i] > positions[i + 1]) continue;
    ++counts[std::min(positions[i], positions[i + 1])];
    --counts[std::max(positions[i], positions[i + 1]) + 1];
  }
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  result.best_price = ticks != nullptr ? ticks->value(0) : ladder.value(0);
  for (std::size_t rung = 0; rung < ladder.rungs(); ++rung) {
    double price = ladder.value(rung);
    if (ticks != nullptr) price = ticks->value(std::min(ticks->at_or_above(price), ticks->last()));
    const Count made = counts[price == ladder.value(rung) ? 2 * rung + 1 : ladder.position_of_value(price)];
    if (made > result.best_trades) std::tie(result.best_price, result.best_trades) = std::pair(price, made);
  }
}

std::vector<std::string> cautions_for(const Ladder& ladder, const Ticks* ticks, const ReplayOptions& options,
                                      Count best_trades) {
  const bool has_features = !options.features.empty();
  if (has_features && options.rule == TradeRule::either_way && options.two_columns)
    return cautions_beside_features(ladder);
  if (has_features && (options.rule == TradeRule::either_way || best_trades > 0)) return {};
  if (options.rule == TradeRule::either_way)
    return options.two_columns ? cautions_about_columns(ladder) : cautions_about(ladder);
  if (best_trades > 0) return cautions_about_roles(ladder, ticks);
  return {
      fmt::format("No {} ever trades, for none is at least a seller's value and at most the buyer's of that round. Are "
                  "the columns swapped? --seller takes the least that each seller accepts, and --buyer the most that "
                  "each buyer pays.",
                  ticks != nullptr ? "tick" : "price")};
}

/// The rounds from one traced round to the next. Without a trace, the first is never reached.
Count traced_stride(const ReplayOptions& options, Count rounds) {
  if (!options.trace) return rounds + 1;
  return options.most_traced > 0 ? (rounds - 1) / options.most_traced + 1 : 1;
}

template <class Feedback>
Replay::Score play_through(Broker<Feedback>& broker, const std::string& name, Ladder& ladder, const Ticks* ticks,
                           const std::vector<double>& scaled, FeatureRounds* features, const ReplayOptions& options,
                           double best_price) {
  const auto value_of = [&](const Price& price) {
    return ticks != nullptr ? ticks->value(ticks->at_or_below(price)) : ladder.in_file_units(price);
  };
  const auto& positions = ladder.positions();
  const Count rounds = std::ssize(positions) / 2;
  const bool has_roles = options.rule == TradeRule::fixed_roles;
  Count made = 0;
  Price last = std::nan("");
  Ladder::Position position = 0;
  const Ladder::Position best = ladder.position_of_value(best_price);
  Count best_made = 0;
  const Count stride = traced_stride(options, rounds);
  Count next_traced = stride;
  std::optional<double> traced_price;
  std::size_t row = 0;
  for (Count t = 0; t < rounds; ++t) {
    if (features != nullptr) broker.see(features->of_row(row = features->row_of(t)));
    if (Price price = checked_post(broker, name, t + 1); !price.same_as(last)) {
      position = ticks != nullptr ? ladder.position_of_value(value_of(price)) : ladder.position_of(price);
      traced_price.reset();
      last = std::move(price);
    }
    const Ladder::Position first = positions[2 * t];
    const Ladder::Position second = positions[2 * t + 1];
    const bool can_trade = first <= second || !has_roles;
    const bool trade = trades(position, first, second) && can_trade;
    made += static_cast<Count>(trade);
    best_made += static_cast<Count>(trades(best, first, second) && can_trade);
    if (t + 1 == next_traced) {
      if (!traced_price) traced_price = value_of(last);
      options.trace(
          {name, t + 1, *traced_price, ladder.value(first / 2), ladder.value(second / 2), trade, row, made, best_made});
      next_traced = std::min(next_traced + stride, rounds);
    }
    if constexpr (std::is_same_v<Feedback, Valuations>) {
      broker.observe({scaled[2 * t], scaled[2 * t + 1]});
    } else {
      broker.observe(has_roles ? TwoBits{first <= position, second < position} : two_bits(position, first, second));
    }
  }
  if (features != nullptr) broker.see(features->of_row(row));
  return {name, made, value_of(checked_post(broker, name, rounds + 1)), broker.is_probing()};
}

}  // namespace

Replay replay(std::vector<double> values, const std::vector<BrokerSpec>& brokers, const ReplayOptions& options) {
  require_in_range(std::ssize(values), "the number of values, two for a round,", {2, max_values});
  std::optional<FeatureRounds> features;
  if (options.features.empty()) {
    put_in_order(values, options);
  } else {
    features.emplace(values, options, [&](std::vector<double>& places) { put_in_order(places, options); });
  }
  Replay result = {.rounds = std::ssize(values) / 2};
  if (values.size() % 2 == 1) {
    result.left_out = values.back();
    values.pop_back();
  }
  result.range = options.range.value_or(default_range(values));
  require_within(values, result.range);
  const Units units(result.range.low, result.range.high, options.tick);
  for (double& value : values) value = units.snapped(value);
  result.notices = notices_about(values, units.ticks());
  if (features) {
    result.features = features->summary();
    features->add_notices(result.notices);
  }
  Ladder ladder(values, {units.low(), units.high()});
  // Looked up in one sweep, where the cache misses overlap.
  std::vector<double> scaled = std::move(values);
  for (std::size_t i = 0; i < scaled.size(); ++i) scaled[i] = ladder.scaled(ladder.positions()[i] / 2);
  find_best_in_hindsight(ladder, units.ticks(), options.rule, result);
  result.cautions = cautions_for(ladder, units.ticks(), options, result.best_trades);
  const std::vector<std::string> of_codes = cautions_about_codes(ladder);
  result.cautions.insert(result.cautions.begin(), of_codes.begin(), of_codes.end());
  std::vector<BrokerSpec> fitted;
  fitted.reserve(brokers.size());
  for (const auto& broker : brokers) fitted.push_back(fitted_to(broker, units, options.rule));
  for (const auto& broker : fitted) {
    require_in_range(result.rounds, fmt::format("the number of rounds for {}", broker.name),
                     {1, broker.traits.longest_horizon});
    RandomStream coins({options.seed, 0}, Channel::broker);
    const auto play = [&](const auto& make) {
      const BrokerContext context = {result.rounds, coins, units.ticks(), options.rule,
                                     features ? features->count() : 0};
      return play_through(*make(context), broker.name, ladder, units.ticks(), scaled, features ? &*features : nullptr,
                          options, result.best_price);
    };
    result.scores.push_back(std::visit(play, broker.factory));
  }
  return result;
}

}  // namespace brokerage
