#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/numbers/count.hpp>
#include <brokerage/theory/numbers/random_source.hpp>
#include <brokerage/theory/price.hpp>
#include <brokerage/theory/reward.hpp>

namespace brokerage {

class Ticks;

/// One run of an algorithm: each round calls post(), then observe().
/// The feedback model is in the type, so a 2-bit broker has no way to see a valuation.
template <class FeedbackModel>
class Broker {
 public:
  using Feedback = FeedbackModel;

  virtual ~Broker() = default;
  virtual Price post() = 0;
  virtual void observe(Feedback feedback) = 0;

  /// Called before post() in a round that has features. A broker that leaves it out plays blind.
  virtual void see(std::span<const double> /*features*/) {}

  /// Whether the price just posted is a probe: one that is posted to learn from it, and not as the best guess.
  [[nodiscard]] virtual bool is_probing() const { return false; }

  /// In place of observe(), for rounds that all met this price, which may not be the broker's own. A broker that can
  /// learn from them as one batch does so, and returns true. Any other gets observe() for those that it can use.
  virtual bool observe_batch(const Price& /*price*/, std::span<const Feedback> /*rounds*/) { return false; }
};

using FullFeedbackBroker = Broker<Valuations>;
using TwoBitBroker = Broker<TwoBits>;

/// A 2-bit broker that commits to a price for many rounds. Where the law does not change, they are drawn at once.
class HoldingBroker : public TwoBitBroker {
 public:
  /// For how many more rounds, this one included, the price just posted stands whatever the bits are.
  [[nodiscard]] virtual Count rounds_held() const = 0;

  /// So many rounds have passed, at most rounds_held(), with so many ones among the first and the second bits.
  virtual void observe_rounds(Count rounds, Count first_ones, Count second_ones) = 0;

  void observe(TwoBits bits) final {
    observe_rounds(1, static_cast<Count>(bits.first), static_cast<Count>(bits.second));
  }
};

/// All that a broker is told before its run.
struct BrokerContext {
  Count horizon;
  RandomSource& random;          ///< The broker's own coins, independent of the valuations. Outlives the broker.
  const Ticks* ticks = nullptr;  ///< If set, each price is rounded down to one of them. They outlive the broker.
  TradeRule rule = TradeRule::either_way;
  Count features = 0;  ///< How many a round has.
};

template <class Feedback>
using BrokerFactory = std::function<std::unique_ptr<Broker<Feedback>>(const BrokerContext&)>;

[[noreturn]] void reject_price(std::string_view broker, const Price& price, Count round);

/// The broker's next price, or an InputError if it is NaN or outside [0, 1].
template <class Feedback>
Price checked_post(Broker<Feedback>& broker, std::string_view name, Count round) {
  if (round % 64 == 0) stop_if_asked();
  Price price = broker.post();
  if (!price.in_unit_interval()) reject_price(name, price, round);
  return price;
}

}  // namespace brokerage
