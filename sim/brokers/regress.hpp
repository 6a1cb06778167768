#pragma once

#include <brokerage/sim/brokers/detail/linear_estimates.hpp>
#include <brokerage/sim/brokers/detail/nearest_price.hpp>
#include <brokerage/sim/brokers/fem.hpp>

namespace brokerage {

/// Ours, not the paper's: a full-feedback broker for rounds with features. It posts the guess of a least-squares fit,
/// plus the median of its past errors. Its regret is measured, not proved.
class Regress final : public FullFeedbackBroker {
 public:
  static BrokerTraits traits() {
    return {.longest_horizon = Fem::traits().longest_horizon,
            .needs_horizon = false,
            .round_cost = 2,
            .uses_features = true};
  }

  explicit Regress(const BrokerContext& context) : fit_(context.features, 1e8), nearest_(context.ticks) {}

  void see(std::span<const double> features) override { fit_.see(features); }
  Price post() override { return nearest_(guess_ = fit_.guesses()[0] + median_error_); }
  [[nodiscard]] bool is_probing() const override { return NearestPrice::clips(guess_); }

  void observe(Valuations seen) override {
    const double fitted = fit_.guesses()[0];
    errors_.observe({seen.first - fitted, seen.second - fitted});
    median_error_ = errors_.post().value();
    const double gain = 1 / (1 + fit_.variances()[0]);
    fit_.move(One(gain * ((seen.first + seen.second) / 2 - fitted)), One(gain), One(gain));
  }

 private:
  using One = LinearEstimates<1>::Each;

  LinearEstimates<1> fit_;
  NearestPrice nearest_;
  Fem errors_;
  double median_error_ = 0;
  double guess_ = 0;
};

}  // namespace brokerage
