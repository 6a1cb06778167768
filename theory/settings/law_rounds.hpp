#pragma once

#include <cmath>

#include <brokerage/theory/setting.hpp>

namespace brokerage {

/// Rounds in which both valuations come from one market.
class LawRounds final : public Rounds {
 public:
  LawRounds(Market market, const Ticks* ticks);

  std::span<const double> begin(Count /*round*/) override { return {}; }
  Valuations valuations(double u, double v) override { return {market_.quantile(u), market_.quantile(v)}; }

  RoundQuote quote(const Price& price) override {
    if (!price.same_as(quoted_)) quote_ = fresh_quote(quoted_ = price);
    return quote_;
  }

  [[nodiscard]] Price best_price() const override;

 private:
  [[nodiscard]] RoundQuote fresh_quote(const Price& price) const;

  Market market_;
  const Ticks* ticks_;
  Count best_tick_ = 0;
  double best_tick_reward_ = 0;
  Price quoted_ = std::nan("");
  RoundQuote quote_ = {};
};

}  // namespace brokerage
