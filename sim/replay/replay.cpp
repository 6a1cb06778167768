#include <algorithm>
#include <cmath>
#include <numeric>

#include <boost/random/uniform_int_distribution.hpp>
#include <fmt/format.h>

#include <brokerage/sim/input/value_file.hpp>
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

/// An odd last value stays last.
void reverse_pairs(std::vector<double>& values) {
  std::reverse(values.begin(), values.end() - std::ssize(values) % 2);
  for (std::size_t i = 0; i + 1 < values.size(); i += 2) std::swap(values[i], values[i + 1]);
}

/// A round trades on the rungs from its lower value to its higher one, and the lowest best price is such a lower value.
void find_best_in_hindsight(const Ladder& ladder, Replay& result) {
  const auto& positions = ladder.positions();
  std::vector<std::int32_t> counts(ladder.rungs() + 1);
  for (std::size_t i = 0; i < positions.size(); i += 2) {
    ++counts[std::min(positions[i], positions[i + 1]) / 2];
    --counts[std::max(positions[i], positions[i + 1]) / 2 + 1];
  }
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  const auto best = std::max_element(counts.begin(), counts.end());
  result.best_price = ladder.value(best - counts.begin());
  result.best_trades = *best;
}

template <class Feedback>
Replay::Score play_through(Broker<Feedback>& broker, const std::string& name, Ladder& ladder,
                           const std::vector<double>& scaled, const ReplayOptions& options) {
  const auto& positions = ladder.positions();
  const Count rounds = std::ssize(positions) / 2;
  Count made = 0;
  Price last = std::nan("");
  Ladder::Position position = 0;
  double traced_price = 0;
  for (Count t = 0; t < rounds; ++t) {
    if (Price price = checked_post(broker, name, t + 1); !price.same_as(last)) {
      position = ladder.position_of(price);
      if (options.trace) traced_price = ladder.in_file_units(price);
      last = std::move(price);
    }
    const Ladder::Position first = positions[2 * t];
    const Ladder::Position second = positions[2 * t + 1];
    const bool trade = trades(position, first, second);
    made += static_cast<Count>(trade);
    if (options.trace)
      options.trace({name, t + 1, traced_price, ladder.value(first / 2), ladder.value(second / 2), trade});
    if constexpr (std::is_same_v<Feedback, Valuations>) {
      broker.observe({scaled[2 * t], scaled[2 * t + 1]});
    } else {
      broker.observe(two_bits(position, first, second));
    }
  }
  return {name, made, ladder.in_file_units(checked_post(broker, name, rounds + 1))};
}

}  // namespace

Replay replay(std::vector<double> values, const std::vector<BrokerSpec>& brokers, const ReplayOptions& options) {
  require_in_range(std::ssize(values), "the number of values, two for a round,", {2, max_values});
  if (options.reverse) std::reverse(values.begin(), values.end());
  if (options.reverse_rounds) reverse_pairs(values);
  if (options.shuffle) permute(values, *options.shuffle, 1);
  if (options.shuffle_rounds) permute(values, *options.shuffle_rounds, 2);
  Replay result = {.rounds = std::ssize(values) / 2};
  if (values.size() % 2 == 1) {
    result.left_out = values.back();
    values.pop_back();
  }
  result.range = options.range.value_or(default_range(values));
  require_within(values, result.range);
  Ladder ladder(values, result.range);
  // Looked up in one sweep, where the cache misses overlap.
  std::vector<double> scaled = std::move(values);
  for (std::size_t i = 0; i < scaled.size(); ++i) scaled[i] = ladder.scaled(ladder.positions()[i] / 2);
  find_best_in_hindsight(ladder, result);
  result.cautions = cautions_about(ladder);
  for (const auto& broker : brokers) {
    require_in_range(result.rounds, fmt::format("the number of rounds for {}", broker.name),
                     {1, broker.traits.longest_horizon});
    RandomStream coins({options.seed, 0}, Channel::broker);
    const auto play = [&](const auto& make) {
      return play_through(*make({result.rounds, coins}), broker.name, ladder, scaled, options);
    };
    result.scores.push_back(std::visit(play, broker.factory));
  }
  return result;
}

}  // namespace brokerage
