#pragma once

#include <algorithm>
#include <cmath>

#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// Posts 1/2, then the mean of the valuations seen. Without atoms that maximises the gain from trade, not the number of
/// trades: Bolić, Cesari and Colomboni, "An Online Learning Theory of Brokerage".
class Mean final : public FullFeedbackBroker {
 public:
  static BrokerTraits traits() { return {.scale_free = true}; }

  Price post() override {
    if (count_ == 0) return 0.5;
    if (count_ == 2) return Price::midpoint(least_, greatest_);
    return std::clamp((sum_ + lost_) / count_, least_, greatest_);
  }

  void observe(Valuations seen) override {
    for (const double value : {seen.first, seen.second}) {
      const double sum = sum_ + value;
      lost_ += std::min(sum_, value) - (sum - std::max(sum_, value));
      sum_ = sum;
      count_ += 1;
      least_ = std::min(least_, value);
      greatest_ = std::max(greatest_, value);
    }
  }

 private:
  double sum_ = 0;
  double lost_ = 0;  ///< To rounding in the sum. With it, the mean is off by a rounding or two at any horizon.
  double count_ = 0;
  double least_ = HUGE_VAL;
  double greatest_ = -HUGE_VAL;
};

}  // namespace brokerage
