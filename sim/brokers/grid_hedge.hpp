#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include <brokerage/sim/brokers/price_grid.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// Exponential weights on K = ceil(sqrt T) prices: Freund and Schapire's Hedge (JCSS, 1997), at the rate
/// eta = sqrt(8 ln K / T) of Cesa-Bianchi and Lugosi, "Prediction, Learning, and Games", Theorem 2.2.
/// It draws a price with chance proportional to exp(eta * the trades that it would have made).
///
/// A round rewards an interval of prices, and so changes just two differences between neighbours. A tree over those
/// differences makes a round cost log K.
class GridHedge final : public FullFeedbackBroker {
 public:
  explicit GridHedge(const BrokerContext& context)
      : random_(&context.random),
        rule_(context.rule),
        grid_(PriceGrid::for_horizon(context.horizon, 2)),
        rate_(std::sqrt(8 * std::log(static_cast<double>(grid_.size)) / static_cast<double>(context.horizon))),
        leaves_(std::bit_ceil(static_cast<std::size_t>(grid_.size))),
        tree_(2 * leaves_) {
    for (Count i = 0; i < grid_.size; ++i) tree_[leaves_ + i].weight = 1;
    for (std::size_t node = leaves_; --node > 0;) combine(node);
  }

  Price post() override {
    double draw = random_->uniform();
    std::size_t node = 1;
    while (node < leaves_) {
      const double left = tree_[node].left_share;
      node = 2 * node + static_cast<std::size_t>(draw >= left && left < 1);
      draw = node % 2 == 0 ? draw / left : (draw - left) / (1 - left);
    }
    return grid_.price(static_cast<Count>(node - leaves_));
  }

  void observe(Valuations seen) override {
    if (!can_trade(rule_, seen.first, seen.second)) return;
    shift_from(grid_.prices_below(std::min(seen.first, seen.second)), 1);
    shift_from(grid_.prices_below(std::nextafter(std::max(seen.first, seen.second), 2.0)), -1);
  }

 private:
  /// A span of prices. Trades are counted relative to the price just before it.
  struct Node {
    Count last = 0;     ///< The trades of its last price.
    Count best = 0;     ///< The most trades of any.
    double weight = 0;  ///< The sum of exp(eta (trades - best)); 0 past the grid.
    double left_share = 1;
  };

  void shift_from(Count index, Count trades) {
    if (index == grid_.size) return;
    std::size_t node = leaves_ + index;
    tree_[node].best = tree_[node].last += trades;
    while ((node /= 2) > 0) combine(node);
  }

  void combine(std::size_t node) {
    const Node& left = tree_[2 * node];
    const Node& right = tree_[2 * node + 1];
    const Count right_best = right.weight == 0 ? left.best : left.last + right.best;
    const double discount = std::exp(-rate_ * static_cast<double>(std::abs(left.best - right_best)));
    const double left_weight = left.weight * (left.best < right_best ? discount : 1);
    const double weight = left_weight + right.weight * (left.best < right_best ? 1 : discount);
    tree_[node] = {left.last + right.last, std::max(left.best, right_best), weight,
                   weight == 0 ? 1 : left_weight / weight};
  }

  RandomSource* random_;
  TradeRule rule_;
  PriceGrid grid_;
  double rate_;
  std::size_t leaves_;
  std::vector<Node> tree_;  ///< The root is node 1, and node i has the children 2i and 2i + 1.
};

}  // namespace brokerage
