#include <algorithm>

#include <brokerage/theory/markets/detail/empirical_law.hpp>
#include <brokerage/theory/markets/on_ticks.hpp>
#include <brokerage/theory/settings/law_rounds.hpp>

namespace brokerage {

LawRounds::LawRounds(Market market, const Ticks* ticks) : market_(std::move(market)), ticks_(ticks) {
  if (ticks == nullptr) return;
  best_tick_ = best_tick(market_, *ticks);
  best_tick_reward_ = split_at_tick(market_, *ticks, best_tick_).reward();
}

Price LawRounds::best_price() const {
  if (ticks_ != nullptr) return ticks_->price(best_tick_);
  const EmpiricalLaw* sample = market_.sample();
  return sample != nullptr ? Price(ExactPrice{sample->place(sample->best_knot())}) : market_.best_price();
}

RoundQuote LawRounds::fresh_quote(const Price& price) const {
  if (ticks_ == nullptr) {
    const auto [cdf, loss] = market_.quote(price);
    return {cdf, cdf, loss};
  }
  const TickSplit split = split_at_tick(market_, *ticks_, ticks_->at_or_below(price));
  return {split.cdf, split.cdf, std::max(0.0, best_tick_reward_ - split.reward())};
}

}  // namespace brokerage
