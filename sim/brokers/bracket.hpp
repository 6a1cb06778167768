#pragma once

#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/exact/bracket.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>
#include <brokerage/theory/rules/lead.hpp>

namespace brokerage {

/// Ours, not the paper's: a 2-bit broker with regret O(ln MT), which knows neither M nor T. It walks on the tree of
/// dyadic intervals, and each of its tests starts from the scale at which the last one ended.
class Bracket final : public TwoBitBroker {
 public:
  static BrokerTraits traits() {
    return {.precision = Precision::exact,
            .regret_upper_bound = [](const Shape& shape, Count horizon) -> std::optional<double> {
              if (!shape.log2_lipschitz || !bracket_bound_applies(horizon, *shape.log2_lipschitz)) return std::nullopt;
              return bracket_regret_upper_bound(horizon, *shape.log2_lipschitz);
            },
            .exact_regret = bracket_exact_regret,
            .fast_path = bracket_fast_path,
            .bound_source = "ours, not the paper's: the claim optimal-rate, not peer reviewed"};
  }

  Price post() override { return price_; }
  [[nodiscard]] bool is_probing() const override { return true; }

  void observe(TwoBits bits) override {
    lead_ += static_cast<int>(bits.first) + static_cast<int>(bits.second) - 1;
    if (!rule_.concludes(lead_, ++rounds_)) return;
    walk_.answer(side_of_lead(lead_));
    price_ = walk_.price();
    lead_ = rounds_ = 0;
  }

 private:
  BracketRule rule_;
  BracketWalk walk_;
  Price price_ = walk_.price();
  Count lead_ = 0;
  Count rounds_ = 0;
};

}  // namespace brokerage
