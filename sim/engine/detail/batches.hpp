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

  /// A broker that cannot use the batch whole sees each round. But bits answer only for their price, so with 2 bits it
  /// ignores a round unless that is the price that it would post now.
  void show(const Price& met, std::span<const Feedback> rounds) {
    const bool is_ordinary = is_own(met) && rounds.size() == 1;
    if (!is_ordinary && broker_->observe_batch(met, rounds)) {
      price_.reset();
      played_ += std::ssize(rounds);
      return;
    }
    for (const Feedback& round : rounds) {
      if (is_own(met) || std::is_same_v<Feedback, Valuations>) {
        broker_->observe(round);
        price_.reset();
      }
      ++played_;
    }
  }

 private:
  /// It has the broker post, if that is due.
  bool is_own(const Price& met) {
    return price().same_as(met) || (price().value() == met.value() && rational_of(price()) == rational_of(met));
  }

  std::unique_ptr<Broker<Feedback>> broker_;
  std::string name_;
  PostedPrices posted_;
  std::optional<Price> price_;
  Count played_ = 0;
};

/// The fitted broker whose every price stands for `hold` rounds, which it is then shown as a batch. A last, short batch
/// is shown too. Past 1 it has no bound and no fast path, and throws an InputError if the rounds have features.
BrokerSpec with_held_prices(const BrokerSpec& broker, const TradingTerms& terms, Count hold);

}  // namespace brokerage
