#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/numbers/count.hpp>
#include <brokerage/theory/numbers/random_source.hpp>
#include <brokerage/theory/price.hpp>
#include <brokerage/theory/reward.hpp>

namespace brokerage {

/// One run of an algorithm: each round calls post(), then observe().
/// The feedback model is in the type, so a 2-bit broker has no way to see a valuation.
template <class FeedbackModel>
class Broker {
 public:
  using Feedback = FeedbackModel;

  virtual ~Broker() = default;
  virtual Price post() = 0;
  virtual void observe(Feedback feedback) = 0;
};

using FullFeedbackBroker = Broker<Valuations>;
using TwoBitBroker = Broker<TwoBits>;

/// All that a broker is told before its run.
struct BrokerContext {
  Count horizon;
  RandomSource& random;  ///< The broker's own coins, independent of the valuations. Outlives the broker.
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
