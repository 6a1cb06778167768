#pragma once

#include <vector>

#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// Ours, not the paper's: a full-feedback broker for fixed roles. It posts 1/2 first. After round n, for n = 1 and then
/// each n + ceil(n/32) in turn, it moves to the lowest of the sellers' values that maximises #{S <= p} #{B >= p}.
///
/// With ticks it first rounds each seller up to a tick, and each buyer down, which changes the answer to no tick.
class Cross final : public FullFeedbackBroker {
 public:
  static BrokerTraits traits();

  explicit Cross(const BrokerContext& context) : ticks_(context.ticks) {}

  Price post() override { return price_; }
  void observe(Valuations seen) override;

 private:
  [[nodiscard]] Valuations as_tick_numbers(Valuations seen) const;
  [[nodiscard]] double best_sellers_value() const;

  const Ticks* ticks_;
  std::vector<double> sellers_;  ///< With ticks, these and the buyers are numbers of ticks.
  std::vector<double> buyers_;
  Count sorted_ = 0;  ///< How many of each were there at the last move. They come first, in order.
  Count next_move_ = 1;
  double chosen_ = 0;  ///< One of sellers_, from the first move on.
  Price price_ = 0.5;
};

}  // namespace brokerage
