#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>
#include <brokerage/theory/rules/track_rule.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {

/// Ours, not the paper's: a 2-bit broker for markets that drift. It walks as `bracket` does, but each test keeps
/// starting fresh bets, so that old evidence cannot hold it at a price that has gone bad.
class Track final : public TwoBitBroker {
 public:
  static BrokerTraits traits() {
    return {.precision = Precision::exact,
            .bound_source = "ours, not the paper's: the claim drift, not peer reviewed",
            .bound_in_setting = [](const Setting& setting, const Ticks* ticks, Count horizon) -> std::optional<double> {
              const auto stretches = setting.stretches(horizon);
              const auto log2_m = setting.shape().log2_lipschitz;
              if (ticks != nullptr || !stretches || !log2_m) return std::nullopt;
              if (track_depth(horizon, *log2_m) > BracketWalk::deepest) return std::nullopt;
              return track_regret_upper_bound(*stretches, horizon, *log2_m);
            }};
  }

  Price post() override { return price_; }
  [[nodiscard]] bool is_probing() const override { return true; }

  void observe(TwoBits bits) override {
    const int answer = test_.add(static_cast<int>(bits.first) + static_cast<int>(bits.second) - 1);
    if (answer == 0) return;
    walk_.answer(answer);
    price_ = walk_.price();
    test_ = {};
  }

 private:
  TrackTest test_;
  BracketWalk walk_;
  Price price_ = walk_.price();
};

}  // namespace brokerage
