#pragma once

#include <algorithm>

#include <brokerage/theory/broker.hpp>

namespace brokerage {

/// A baseline for drift: posts 1/2, lowers the price by a step when both traders would sell, and raises it when neither
/// would.
class FixedStep final : public TwoBitBroker {
 public:
  explicit FixedStep(double step) : step_(step) {}

  Price post() override { return price_; }

  void observe(TwoBits bits) override {
    const int too_high = static_cast<int>(bits.first) + static_cast<int>(bits.second) - 1;
    price_ = std::clamp(price_ - step_ * too_high, 0.0, 1.0);
  }

  /// Each round takes its step in turn, from the price that they met.
  bool observe_batch(const Price& price, std::span<const TwoBits> rounds) override {
    price_ = price.value();
    for (const TwoBits bits : rounds) observe(bits);
    return true;
  }

 private:
  double step_;
  double price_ = 0.5;
};

}  // namespace brokerage
