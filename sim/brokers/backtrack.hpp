#pragma once

#include <brokerage/sim/brokers/backtrack/backtracking_search.hpp>
#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/rules/lead.hpp>

namespace brokerage {

/// Ours, not the paper's: a search for the median that moves on little evidence, because it can undo a wrong turn.
class Backtrack final : public TwoBitBroker {
 public:
  static BrokerTraits traits() { return {.precision = Precision::exact, .fast_path = backtrack_fast_path}; }

  Price post() override { return price_; }
  [[nodiscard]] bool is_probing() const override { return true; }

  void observe(TwoBits bits) override {
    lead_ += static_cast<int>(bits.first) + static_cast<int>(bits.second) - 1;
    if (!BacktrackRule::ends_epoch(lead_, ++rounds_)) return;
    search_.move(-side_of_lead(lead_));
    price_ = search_.price();
    lead_ = rounds_ = 0;
  }

 private:
  BacktrackingSearch search_;
  Price price_ = search_.price();
  Count lead_ = 0;
  Count rounds_ = 0;
};

}  // namespace brokerage
