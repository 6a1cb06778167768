#pragma once

#include <brokerage/sim/brokers/auto/conventions.hpp>
#include <brokerage/sim/brokers/auto/nested_windows.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// Ours, not the paper's: the default broker for full feedback. It weighs 16 rolling windows by how well they have
/// foretold the valuations, and posts their pooled median, or a heap that trades more. Nothing is proved of it.
/// docs/results/auto.md has the steps and the symbols.
class Auto final : public FullFeedbackBroker {
 public:
  static BrokerTraits traits() { return {.needs_horizon = false, .round_cost = 30}; }

  explicit Auto(const BrokerContext& context) : line_(context.ticks) {}

  Price post() override { return line_.share_of(price_); }
  void observe(Valuations seen) override { observe_batch(post(), {&seen, 1}); }
  bool observe_batch(const Price& price, std::span<const Valuations> rounds) override;

 private:
  using Each = NestedWindows::Masses;  ///< A number for each window, or for each band.

  /// The mass of one valuation of each band, and that of all valuations.
  struct Pool {
    Each masses;
    double total;
  };

  void score();
  void grow();
  void share();
  [[nodiscard]] Pool pooled() const;
  [[nodiscard]] double miss_of(double price, const Pool& pool) const;
  void choose(const Pool& pool);

  PriceLine line_;
  NestedWindows windows_;
  Each weights_ = Each::Constant(1.0 / NestedWindows::bands);
  double centre_ = line_.mid(line_.low(), line_.high());
  double price_ = centre_;
  double batches_ = 0;
  std::vector<double> batch_;
  std::vector<double> candidates_;
};

}  // namespace brokerage
