// A broker that a program runs round by round, in the user's own units.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

/// A number that is known of each round before its price. The broker sees it as a share of its range.
struct LiveFeature {
  std::string name;
  double low;
  double high;
};

struct LiveSettings {
  PriceRange range = {0, 1};
  std::optional<Rational> tick = {};       ///< Every price is rounded down to a multiple of it.
  std::optional<Count> horizon = {};       ///< The number of rounds. Some brokers need it.
  std::uint64_t seed = 1;                  ///< Fixes the coins of a randomised broker.
  TradeRule rule = TradeRule::either_way;  ///< With fixed roles the seller comes first.
  std::vector<LiveFeature> features = {};
  bool clip = false;  ///< A valuation may lie outside the range, and the broker then sees the nearer end.
};

/// Each round calls see() if there are features, then post(), and then observe(). It posts the prices that the broker
/// posts in replay(). Bad input gets an InputError, and changes nothing.
class LiveBroker {
 public:
  explicit LiveBroker(const BrokerSpec& broker, const LiveSettings& settings = {});

  /// A copy plays the rounds so far again, so no broker needs code to copy itself.
  LiveBroker(const LiveBroker& other);
  LiveBroker& operator=(const LiveBroker& other) { return *this = LiveBroker(other); }
  LiveBroker(LiveBroker&& other) noexcept;
  LiveBroker& operator=(LiveBroker&& other) noexcept;
  ~LiveBroker();

  /// The round's features, in the order and the units of the settings. Other ones for the same round are refused.
  void see(std::span<const double> features);

  /// Whether post() and observe() must wait for see().
  [[nodiscard]] bool awaits_features() const;

  /// The price, in the user's units. It stays the same until observe().
  double post();

  /// The same without rounding. Where the broker computes in doubles, it is the shortest decimal of post(). But in the
  /// range 0 to 1, as in a market, a double that is the rounding of a simple fraction such as 1/3 stands for that.
  Rational post_exactly();

  /// Whether the broker posts this price to learn from it, and not as its best guess.
  bool is_probe();

  /// Whether each valuation is at most the price. With fixed roles: whether the seller accepts, and the buyer refuses.
  void observe(TwoBits bits);

  /// The two valuations, in the user's units.
  void observe(Valuations seen);

  [[nodiscard]] const BrokerSpec& broker() const;
  [[nodiscard]] const LiveSettings& settings() const;
  [[nodiscard]] const Units& units() const;

  /// The round to come, from 1.
  [[nodiscard]] Count round() const;

  /// What was observed in an earlier round. A bit is given as 0 or 1.
  [[nodiscard]] Valuations feedback_of(Count round) const;

  /// What was seen in a round so far. It is empty while awaited, and valid until the next see().
  [[nodiscard]] std::span<const double> features_of(Count round) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace brokerage
