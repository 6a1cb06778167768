#pragma once

#include <deque>
#include <set>

#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// A baseline for drift: posts 1/2, then the median of the last W rounds, or of all while there are fewer.
class MovingMedian final : public FullFeedbackBroker {
 public:
  static constexpr Count longest_window = 10'000'000;

  static BrokerTraits traits() { return {.scale_free = true}; }

  explicit MovingMedian(Count rounds) : rounds_(rounds) {}

  Price post() override { return lower_.empty() ? Price(0.5) : Price::midpoint(*lower_.rbegin(), *upper_.begin()); }

  void observe(Valuations seen) override {
    for (const double value : {seen.first, seen.second}) {
      (!upper_.empty() && value >= *upper_.begin() ? upper_ : lower_).insert(value);
      in_order_.push_back(value);
    }
    for (; std::ssize(in_order_) > 2 * rounds_; in_order_.pop_front()) {
      auto& half = !upper_.empty() && in_order_.front() >= *upper_.begin() ? upper_ : lower_;
      half.erase(half.find(in_order_.front()));
    }
    while (lower_.size() > upper_.size()) upper_.insert(lower_.extract(std::prev(lower_.end())));
    while (lower_.size() < upper_.size()) lower_.insert(upper_.extract(upper_.begin()));
  }

 private:
  Count rounds_;
  std::deque<double> in_order_;
  std::multiset<double> lower_;
  std::multiset<double> upper_;
};

}  // namespace brokerage
