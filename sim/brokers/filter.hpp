#pragma once

#include <brokerage/sim/brokers/detail/linear_estimates.hpp>
#include <brokerage/sim/brokers/detail/nearest_price.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// Ours, not the paper's: a 2-bit broker for rounds with features. It runs Gaussian filters (Opper, 1998) that take the
/// noise to be normal, of scale 1/2, 1/4, ..., 2^-20, and posts the guess of the one that has foretold the bits best.
/// Its regret is measured, not proved.
class Filter final : public TwoBitBroker {
 public:
  static BrokerTraits traits() { return {.needs_horizon = false, .round_cost = 20, .uses_features = true}; }

  explicit Filter(const BrokerContext& context);

  void see(std::span<const double> features) override { estimates_.see(features); }
  Price post() override;
  [[nodiscard]] bool is_probing() const override { return NearestPrice::clips(guess_); }
  void observe(TwoBits bits) override;
  bool observe_batch(const Price& price, std::span<const TwoBits> rounds) override;

 private:
  static constexpr int scales = 20;
  using Each = LinearEstimates<scales>::Each;

  LinearEstimates<scales> estimates_;
  NearestPrice nearest_;
  Each noise_variances_;
  Each scores_ = Each::Zero();  ///< The logarithm of the chance that each gave to the bits so far.
  Each guesses_ = Each::Zero();
  double guess_ = 0;  ///< That of the best score.
  double price_ = 0;
};

}  // namespace brokerage
