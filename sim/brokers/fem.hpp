#pragma once

#include <queue>
#include <vector>

#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/exact/fem.hpp>

namespace brokerage {

/// Algorithm 1, Follow the Empirical Median: post 1/2, then the midpoint of the two central valuations seen.
class Fem final : public FullFeedbackBroker {
 public:
  static BrokerTraits traits() {
    return {.scale_free = true,
            .longest_horizon = 100'000'000,
            .regret_upper_bound = [](const Shape& shape, Count horizon) -> std::optional<double> {
              if (shape.regularity == Regularity::general) return std::nullopt;
              return fem_regret_upper_bound(horizon);
            },
            .exact_regret = fem_exact_regret,
            .fast_path = fem_fast_path,
            .bound_source = "the paper's Theorem 1"};
  }

  Price post() override { return lower_.empty() ? Price(0.5) : Price::midpoint(lower_.top(), upper_.top()); }

  void observe(Valuations seen) override {
    lower_.push(std::min(seen.first, seen.second));
    upper_.push(std::max(seen.first, seen.second));
    // At most one of the two went to the wrong half.
    if (const double high = lower_.top(), low = upper_.top(); high > low) {
      lower_.pop();
      upper_.pop();
      lower_.push(low);
      upper_.push(high);
    }
  }

 private:
  std::priority_queue<double> lower_;
  std::priority_queue<double, std::vector<double>, std::greater<>> upper_;
};

}  // namespace brokerage
