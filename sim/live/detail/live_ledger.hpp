// A live broker is a fold over a ledger of facts. So a copy, an undo, a warm start, another version and another machine
// all need only take() to be given the rounds again.
#pragma once

#include <functional>
#include <unordered_map>

#include <brokerage/sim/engine/detail/batches.hpp>
#include <brokerage/sim/live.hpp>

namespace brokerage {

/// What happened in a round, in the user's units.
struct LiveRound {
  /// Their values are those of a live broker's file.
  enum Mark : std::uint8_t {
    same_batch = 1,   ///< As the round before.
    same_step = 2,    ///< It was recorded together with the round before.
    given_price = 4,  ///< The price came from the user, and not from the broker.
    history = 8,      ///< It was given at the start.
  };

  double price;
  Valuations feedback;  ///< A bit is 0 or 1. A valuation is as it was given, even outside the range.
  std::vector<double> features = {};
  unsigned marks = 0;

  [[nodiscard]] bool has(Mark mark) const { return (marks & mark) != 0; }
};

/// The first of the broker's own prices that was recorded otherwise than this version posts it.
struct PriceDifference {
  Count round;
  double recorded;
  double posted;
};

class LiveLedger {
 public:
  using Pause = std::function<void()>;  ///< Called now and then in a long fold. It may throw.

  LiveLedger(const BrokerSpec& broker, const LiveSettings& settings);
  LiveLedger(const LiveLedger&) = delete;  // The broker points into it.
  LiveLedger& operator=(const LiveLedger&) = delete;

  /// A new ledger with the rounds before this one.
  [[nodiscard]] std::unique_ptr<LiveLedger> before(Count round, const Pause& pause = {}) const;

  /// Adds whole batches, which must have been validated.
  void take(std::span<const LiveRound> rounds, const Pause& pause = {});

  /// The features of the round to come. Other ones for the same round are refused.
  void see(std::span<const double> features);

  /// The price and whether it is a probe, if the round to come had these features. It changes nothing.
  std::pair<double, bool> peek(std::span<const double> features);

  /// The price that stands for the round to come. It is the broker's own, unless a file has recorded another.
  double price();
  void let_stand(double recorded);
  Rational exact_price();
  bool is_probe() {
    return price() == own_price() && std::visit([](auto& one) { return one.is_probing(); }, *player_);
  }

  [[nodiscard]] const BrokerSpec& broker() const { return spec_; }
  [[nodiscard]] const LiveSettings& settings() const { return settings_; }
  [[nodiscard]] const TradingTerms& terms() const { return terms_; }
  [[nodiscard]] Count horizon() const { return horizon_; }

  /// The round to come, from 1.
  [[nodiscard]] Count round() const { return std::ssize(prices_) + 1; }
  [[nodiscard]] bool awaits_features() const { return std::ssize(features_) < round() * terms_.features; }

  /// Empty while they are awaited, and valid until the ledger changes.
  [[nodiscard]] std::span<const double> features_of(Count round) const;
  [[nodiscard]] LiveRound at(Count round) const;

  /// Whether the round is known to have traded.
  [[nodiscard]] bool traded(const LiveRound& round) const;

  /// The rounds from which the broker could not learn, for they met another price than it would have posted.
  [[nodiscard]] Count ignored() const;

  /// Only one that is more than rounding counts.
  [[nodiscard]] const std::optional<PriceDifference>& difference() const { return difference_; }

  /// The features as the broker sees them. Throws an InputError if they do not fit the settings.
  [[nodiscard]] std::vector<double> shares_of(std::span<const double> features) const;

 private:
  template <class Feedback>
  void show(BatchPlayer<Feedback>& player, std::span<const LiveRound> batch);
  void take_batch(std::span<const LiveRound> batch);
  void show_features(std::span<const double> features);
  double shown_share(double valuation);
  double value_of(const Price& price);
  double own_price();
  void compare_with_own(double recorded);

  BrokerSpec spec_;
  LiveSettings settings_;
  TradingTerms terms_;
  Count horizon_ = 0;
  RandomStream coins_;
  std::optional<std::variant<BatchPlayer<Valuations>, BatchPlayer<TwoBits>>> player_;

  std::vector<double> prices_;
  std::vector<Valuations> feedback_;
  std::vector<std::uint8_t> marks_;
  std::vector<double> features_;
  std::optional<double> standing_;
  std::optional<PriceDifference> difference_;

  Price valued_ = std::nan("");  ///< The last price that value_of() was asked for, and its answer.
  double value_ = 0;

  /// By their shares of the range, the valuations with too many digits to be found again from those.
  std::unordered_map<double, double> long_valuations_;
};

}  // namespace brokerage
