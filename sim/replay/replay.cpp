#include <algorithm>
#include <cmath>
#include <numeric>

#include <boost/random/uniform_int_distribution.hpp>
#include <fmt/format.h>

#include <brokerage/sim/engine/detail/batches.hpp>
#include <brokerage/sim/engine/statistics.hpp>
#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/sim/replay/detail/feature_rounds.hpp>
#include <brokerage/sim/replay/detail/hindsight.hpp>
#include <brokerage/sim/replay/diagnosis.hpp>
#include <brokerage/sim/replay/ladder.hpp>
#include <brokerage/sim/replay/replay.hpp>
#include <brokerage/theory/detail/trading_terms.hpp>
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

/// The recorded rounds, as every broker meets them. Rounds count from 0.
struct Recording {
  TradingTerms terms;
  Ladder ladder;
  std::vector<double> scaled;  ///< The values as a broker is shown them.
  FeatureRounds* features;

  [[nodiscard]] Count rounds() const { return std::ssize(scaled) / 2; }
  [[nodiscard]] Ladder::Position first(Count t) const { return ladder.positions()[2 * t]; }
  [[nodiscard]] Ladder::Position second(Count t) const { return ladder.positions()[2 * t + 1]; }
  [[nodiscard]] std::size_t row_of(Count t) const { return features != nullptr ? features->row_of(t) : 0; }

  [[nodiscard]] bool trades_at(Ladder::Position price, Count t) const {
    return trades_under(terms.rule, price, first(t), second(t));
  }

  double value_of(const Price& price) {
    return terms.ticks() != nullptr ? terms.value_of(price) : ladder.in_file_units(price);
  }

  Ladder::Position position_of(const Price& price) {
    return terms.ticks() != nullptr ? ladder.position_of_value(value_of(price)) : ladder.position_of(price);
  }
};

/// Passes one broker's rounds on to a trace: all of them, or evenly spaced ones and the last.
class ReplayTrace {
 public:
  ReplayTrace(Recording& recording, const ReplayOptions& options, std::string_view broker, double best_price)
      : recording_(&recording),
        trace_(&options.trace),
        broker_(broker),
        best_(recording.ladder.position_of_value(best_price)),
        stride_(options.most_traced > 0 ? (recording.rounds() - 1) / options.most_traced + 1 : 1),
        next_(options.trace ? stride_ : 0) {}

  void add(Count t, const Price& price, bool trade, Count trades) {
    if (t + 1 == next_) pass_on(t, price, trade, trades);
  }

 private:
  void pass_on(Count t, const Price& price, bool trade, Count trades) {
    for (; counted_ <= t; ++counted_) best_trades_ += static_cast<Count>(recording_->trades_at(best_, counted_));
    if (!price.same_as(price_)) value_ = recording_->value_of(price_ = price);
    const Ladder& ladder = recording_->ladder;
    (*trace_)({broker_, t + 1, value_, ladder.value(recording_->first(t) / 2), ladder.value(recording_->second(t) / 2),
               trade, recording_->row_of(t), trades, best_trades_});
    next_ = std::min(next_ + stride_, recording_->rounds());
  }

  Recording* recording_;
  const std::function<void(const ReplayedRound&)>* trace_;
  std::string_view broker_;
  Ladder::Position best_;
  Count stride_;
  Count next_;         ///< The round to pass on, from 1.
  Count counted_ = 0;  ///< The rounds that best_trades_ covers.
  Count best_trades_ = 0;
  Price price_ = std::nan("");
  double value_ = 0;
};

template <class Feedback>
Replay::Score play_through(Broker<Feedback>& broker, const std::string& name, Recording& recording, ReplayTrace trace) {
  const auto post = [&](Count t, Count features_of) {
    if (recording.features != nullptr) broker.see(recording.features->of_row(recording.row_of(features_of)));
    return checked_post(broker, name, t + 1);
  };
  const Count rounds = recording.rounds();
  std::vector<Count> by_stretch(static_cast<std::size_t>(std::sqrt(rounds)));
  Count trades = 0;
  Price price = std::nan("");
  Ladder::Position position = 0;
  for (Count stretch = 0, t = 0; t < rounds; ++stretch) {
    const Count before = trades;
    for (const Count end = (stretch + 1) * rounds / std::ssize(by_stretch); t < end; ++t) {
      if (Price next = post(t, t); !next.same_as(price)) position = recording.position_of(price = std::move(next));
      const bool trade = recording.trades_at(position, t);
      trades += static_cast<Count>(trade);
      trace.add(t, price, trade, trades);
      if constexpr (std::is_same_v<Feedback, Valuations>) {
        broker.observe({recording.scaled[2 * t], recording.scaled[2 * t + 1]});
      } else {
        broker.observe(bits_under(recording.terms.rule, position, recording.first(t), recording.second(t)));
      }
    }
    by_stretch[stretch] = trades - before;
  }
  return {name, trades, recording.value_of(post(rounds, rounds - 1)), broker.is_probing(), by_stretch};
}

}  // namespace

TradeDifference difference_of(const std::vector<Count>& trades, const std::vector<Count>& others) {
  const Count stretches =
      require_in_range(std::ssize(others), "the number of stretches", {std::ssize(trades), std::ssize(trades)});
  const Count total = std::reduce(trades.begin(), trades.end()) - std::reduce(others.begin(), others.end());
  if (stretches < 2) return {total, std::nullopt, false};
  const auto n = static_cast<double>(stretches);
  double squares = 0;
  for (Count i = 0; i < stretches; ++i)
    squares += std::pow(static_cast<double>(trades[i] - others[i]) - static_cast<double>(total) / n, 2);
  const double error = std::sqrt(squares * n / (n - 1));
  return {total, error, static_cast<double>(std::abs(total)) > critical_value(stretches, 0.025) * error};
}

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
  if (units.ticks() != nullptr) {
    for (double& value : values) value = units.snapped(value);
  }
  result.notices = notices_about(values, units.ticks());
  if (options.two_columns && options.shuffle)
    result.notices.emplace_back(
        "--shuffle permutes single values, which breaks the pairs apart; --shuffle-rows keeps them");
  if (features) {
    result.features = features->summary();
    features->add_notices(result.notices);
  }
  Recording recording = {{units, options.rule, features ? features->count() : 0},
                         Ladder(values, {units.low(), units.high()}),
                         std::move(values),
                         features ? &*features : nullptr};
  const Ladder& ladder = recording.ladder;
  // Looked up in one sweep, where the cache misses overlap.
  for (std::size_t i = 0; i < recording.scaled.size(); ++i)
    recording.scaled[i] = ladder.scaled(ladder.positions()[i] / 2);
  const BestInHindsight best = best_in_hindsight(ladder, recording.terms);
  result.best_price = best.price;
  result.best_trades = best.trades;
  if (features) result.best_trades_by_kind = best_trades_by_kind(ladder, recording.terms, *features, options.features);
  result.cautions = cautions_for(ladder, units.ticks(), options, result.best_trades);
  const std::vector<std::string> of_codes = cautions_about_codes(ladder);
  result.cautions.insert(result.cautions.begin(), of_codes.begin(), of_codes.end());
  std::vector<BrokerSpec> fitted;
  fitted.reserve(brokers.size());
  for (const auto& broker : brokers)
    fitted.push_back(with_held_prices(fitted_to(broker, units, options.rule), recording.terms, options.hold));
  for (const auto& broker : fitted) {
    require_in_range(result.rounds, fmt::format("the number of rounds for {}", broker.name),
                     {1, broker.traits.longest_horizon});
    RandomStream coins({options.seed, 0}, Channel::broker);
    const auto play = [&](const auto& make) {
      return play_through(*make(recording.terms.context(result.rounds, coins)), broker.name, recording,
                          {recording, options, broker.name, result.best_price});
    };
    result.scores.push_back(std::visit(play, broker.factory));
  }
  return result;
}

}  // namespace brokerage
