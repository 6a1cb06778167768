// Plays brokers through recorded valuations, two consecutive values a round.
#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/sim/input/feature_column.hpp>
#include <brokerage/sim/input/read_options.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

/// Prices and valuations are in the units of the values, here and in the result.
struct ReplayedRound {
  std::string_view broker;
  Count round;
  double price;
  double first;
  double second;
  bool trade;
  std::size_t row = 0;    ///< With features: a row that has this round's, from 0.
  Count trades = 0;       ///< The broker's, up to and with this round.
  Count best_trades = 0;  ///< The same for the best fixed price in hindsight.
};

struct ReplayOptions {
  std::optional<PriceRange> range = {};       ///< By default, default_range() of the values that are played.
  std::optional<std::uint64_t> shuffle = {};  ///< Permutes the values first, by this seed.
  std::uint64_t seed = 1;                     ///< Fixes the coins of a randomised broker.
  std::function<void(const ReplayedRound&)> trace = {};
  std::optional<std::uint64_t> shuffle_rounds = {};  ///< Permutes the rounds first, each with both its values.
  bool reverse = false;               ///< Takes the values from the last to the first, before any permutation.
  bool reverse_rounds = false;        ///< The same for the rounds, each with its values in their order.
  std::optional<Rational> tick = {};  ///< Every price is rounded down to a multiple of it.

  /// With fixed roles each round has its seller first, and no value changes its role: `shuffle` permutes the sellers
  /// and the buyers apart, and `reverse` acts as `reverse_rounds`.
  TradeRule rule = TradeRule::either_way;

  bool two_columns = false;  ///< Whether each round is a row. The cautions then compare the columns.

  /// What the brokers see before they post. Each row keeps its features in any order. Without `two_columns` it is
  /// paired with the next that has the same ones.
  std::vector<FeatureColumn> features = {};

  /// If it is positive, `trace` gets at most so many rounds of each broker: evenly spaced ones, and the last.
  Count most_traced = 0;

  /// Each price stands for so many rounds, which the broker is then shown as one batch.
  Count hold = 1;
};

struct Replay {
  struct Score {
    std::string broker;
    Count trades;
    double next_price;
    bool probe = false;  ///< Whether the next price is posted to learn from it, and not as the best guess.

    /// The trades in each of about sqrt(rounds) equal stretches, for difference_of().
    std::vector<Count> trades_by_stretch = {};
  };

  struct Features {
    std::vector<std::string> names = {};  ///< As the brokers see them, such as "size" and "item=palm".
    Count incomplete = 0;                 ///< Rows that were skipped for a missing feature.
    Count unpaired = 0;                   ///< Rows that were skipped for want of a partner.
    std::size_t last_row = 0;             ///< Of the last round, from 0. The next prices are for its features.
    PriceRange played = {};               ///< The least and the greatest value of the other rows.
  };

  Count rounds = 0;
  PriceRange range = {};
  std::optional<double> left_out = {};  ///< An odd last value.
  double best_price = 0;                ///< The lowest of the best fixed prices, or ticks, in hindsight.
  Count best_trades = 0;
  std::vector<Score> scores = {};
  std::vector<std::string> cautions = {};  ///< Where the values do not meet the assumptions of the guarantees.
  std::vector<std::string> notices = {};   ///< If some of them lie between the ticks, or rows were skipped.
  std::optional<Features> features = {};

  /// If all features are kinds: the trades of the best fixed price for each kind, in hindsight.
  std::optional<Count> best_trades_by_kind = {};
};

/// One broker's trades less another's, on the same rounds.
struct TradeDifference {
  Count trades;
  std::optional<double> standard_error;  ///< Absent below four rounds.
  bool beyond_noise;                     ///< By Student's t, at the level 5%.
};

/// From two trades_by_stretch of one replay. The error is that of batch means, so it allows for rounds that depend on
/// each other over less than a stretch.
TradeDifference difference_of(const std::vector<Count>& trades, const std::vector<Count>& others);

/// Each value stands for its shortest decimal, and ties are decided exactly. Takes time n log n.
Replay replay(std::vector<double> values, const std::vector<BrokerSpec>& brokers, const ReplayOptions& options = {});

}  // namespace brokerage
