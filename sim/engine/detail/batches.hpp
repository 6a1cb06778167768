// A round is a fact: the price that the traders saw need not be the broker's own. Rounds that met one price, and are
// reported together, are a batch.
#pragma once

#include <vector>

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/detail/trading_terms.hpp>

namespace brokerage {

/// Shows any broker a batch. It calls post() exactly once before each observe().
template <class Feedback>
class BatchPlayer {
 public:
  BatchPlayer(std::unique_ptr<Broker<Feedback>> broker, std::string name, const Ticks* ticks)
      : broker_(std::move(broker)), name_(std::move(name)), posted_(ticks) {}

  /// The broker's own, as the traders would see it. It stands until the broker learns something.
  const Price& price() {
    if (!price_) price_ = posted_(checked_post(*broker_, name_, played_ + 1));
    return *price_;
  }

  [[nodiscard]] bool is_probing() const { return broker_->is_probing(); }
  [[nodiscard]] Count ignored() const { return ignored_; }

  /// A broker that `uses` the features posts anew for them.
  void see(std::span<const double> features, bool uses) {
    broker_->see(features);
    if (uses) price_.reset();
  }

  /// A broker that cannot use the batch whole sees each round. But bits answer only for their price, so with 2 bits it
  /// ignores a round unless is_met() holds for the price that it would post now.
  template <class IsMet>
  void show(const Price& met, std::span<const Feedback> rounds, const IsMet& is_met) {
    const bool is_ordinary = is_met(price()) && rounds.size() == 1;
    if (!is_ordinary && broker_->observe_batch(met, rounds)) {
      price_.reset();
      played_ += std::ssize(rounds);
      return;
    }
    for (const Feedback& round : rounds) {
      if (const Price& own = price(); std::is_same_v<Feedback, Valuations> || is_met(own)) {
        broker_->observe(round);
        price_.reset();
      } else {
        ++ignored_;
      }
      ++played_;
    }
  }

 private:
  std::unique_ptr<Broker<Feedback>> broker_;
  std::string name_;
  PostedPrices posted_;
  std::optional<Price> price_;
  Count played_ = 0;
  Count ignored_ = 0;
};

/// The fitted broker whose every price stands for `hold` rounds, which it is then shown as a batch. A last, short batch
/// is shown too. Past 1 it has no bound and no fast path, and throws an InputError if the rounds have features.
BrokerSpec with_held_prices(const BrokerSpec& broker, const TradingTerms& terms, Count hold);

}  // namespace brokerage
