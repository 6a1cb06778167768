#pragma once

#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/exact/mbs.hpp>
#include <brokerage/theory/numbers/rational.hpp>
#include <brokerage/theory/rules/lead.hpp>
#include <brokerage/theory/rules/mbs_rule.hpp>

namespace brokerage {

/// Algorithm 2, Median Binary Search, with delta = 2/T^3: hold a dyadic price until the bits show on which side the
/// median lies, then move half as far as last time.
class Mbs final : public TwoBitBroker {
 public:
  static BrokerTraits traits() {
    return {.precision = Precision::exact,
            .regret_upper_bound = [](const Shape& shape, Count horizon) -> std::optional<double> {
              if (!shape.log2_lipschitz) return std::nullopt;
              return mbs_regret_upper_bound(horizon, *shape.log2_lipschitz);
            },
            .exact_regret = mbs_exact_regret,
            .fast_path = mbs_fast_path,
            .bound_source = "the paper's Theorem 3"};
  }

  explicit Mbs(const BrokerContext& context) : rule_(context.horizon) {}

  Price post() override { return price_; }
  [[nodiscard]] bool is_probing() const override { return true; }

  void observe(TwoBits bits) override {
    lead_ += static_cast<int>(bits.first) + static_cast<int>(bits.second) - 1;
    if (!rule_.ends_epoch(lead_, ++rounds_)) return;
    step_ /= 2;
    price_ = Price(ExactPrice{price_.exact()->value - side_of_lead(lead_) * step_});
    lead_ = rounds_ = 0;
  }

 private:
  MbsRule rule_;
  Rational step_ = fraction(1, 2);
  Price price_{ExactPrice{step_}};
  Count lead_ = 0;
  Count rounds_ = 0;
};

}  // namespace brokerage
