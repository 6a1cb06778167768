#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include <brokerage/sim/brokers/price_grid.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// MOSS on K = ceil(T^(1/3)) prices: Audibert and Bubeck, "Minimax Policies for Adversarial and Stochastic Bandits",
/// COLT 2009. It posts the price with the highest index, mean + sqrt(max(0, ln(T/(K n)))/n) after n tries, and the
/// lowest such price in a tie. A round pays 1 when it trades.
class GridBandit final : public TwoBitBroker {
 public:
  explicit GridBandit(const BrokerContext& context)
      : grid_(PriceGrid::for_horizon(context.horizon, 3)),
        fair_share_(static_cast<double>(context.horizon) / static_cast<double>(grid_.size)),
        rule_(context.rule) {
    for (Count i = 0; i < grid_.size; ++i) arms_.push_back({grid_.price(i)});
    std::make_heap(arms_.begin(), arms_.end(), comes_later);
  }

  Price post() override { return arms_.front().price; }

  /// A price is no probe if it has the best record so far.
  [[nodiscard]] bool is_probing() const override {
    const Arm& posted = arms_.front();
    const auto has_done_better = [&](const Arm& arm) { return arm.trades * posted.tries > posted.trades * arm.tries; };
    return posted.tries == 0 || std::any_of(arms_.begin(), arms_.end(), has_done_better);
  }

  // Only the index of the arm that was tried changes, so the arms can stay in a heap.
  void observe(TwoBits bits) override {
    std::pop_heap(arms_.begin(), arms_.end(), comes_later);
    Arm& arm = arms_.back();
    arm.tries += 1;
    arm.trades += static_cast<double>(shows_a_trade(rule_, bits));
    arm.index = arm.trades / arm.tries + std::sqrt(std::max(0.0, std::log(fair_share_ / arm.tries)) / arm.tries);
    std::push_heap(arms_.begin(), arms_.end(), comes_later);
  }

 private:
  struct Arm {
    double price;
    double tries = 0;
    double trades = 0;
    double index = std::numeric_limits<double>::infinity();
  };

  static bool comes_later(const Arm& a, const Arm& b) {
    return a.index != b.index ? a.index < b.index : a.price > b.price;
  }

  PriceGrid grid_;
  double fair_share_;
  TradeRule rule_;
  std::vector<Arm> arms_;
};

}  // namespace brokerage
