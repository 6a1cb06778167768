#include <algorithm>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <brokerage/sim/brokers/cross.hpp>
#include <brokerage/theory/roles_bounds.hpp>
#include <brokerage/theory/setting.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage {
namespace {

void merge_new_values(std::vector<double>& values, Count sorted) {
  boost::sort::pdqsort_branchless(values.begin() + sorted, values.end());
  std::inplace_merge(values.begin(), values.begin() + sorted, values.end());
}

}  // namespace

BrokerTraits Cross::traits() {
  return {.longest_horizon = 100'000'000,
          .bound_source = "ours, not the paper's: the claim fixed-roles, not peer reviewed",
          .needs_horizon = false,
          .bound_in_setting = [](const Setting& setting, const Ticks*, Count horizon) -> std::optional<double> {
            if (setting.rule() != TradeRule::fixed_roles || !setting.is_steady()) return std::nullopt;
            return cross_regret_upper_bound(horizon);
          },
          .needs_roles = true};
}

void Cross::observe(Valuations seen) {
  if (ticks_ != nullptr) seen = as_tick_numbers(seen);
  sellers_.push_back(seen.first);
  buyers_.push_back(seen.second);
  if (std::ssize(sellers_) < next_move_) return;
  merge_new_values(sellers_, sorted_);
  merge_new_values(buyers_, sorted_);
  sorted_ = next_move_;
  next_move_ += (next_move_ + 31) / 32;
  chosen_ = best_sellers_value();
  price_ = ticks_ != nullptr ? ticks_->price(std::min(static_cast<Count>(chosen_), ticks_->last())) : Price(chosen_);
}

// A seller may lie above the last tick, and a buyer below the first.
Valuations Cross::as_tick_numbers(Valuations seen) const {
  const Count seller = ticks_->at_or_below(seen.first);
  const Count buyer = ticks_->at_or_below(seen.second);
  return {static_cast<double>(seen.first > ticks_->shares_of(seller).second ? seller + 1 : seller),
          static_cast<double>(buyer == 0 && seen.second < ticks_->shares_of(0).first ? -1 : buyer)};
}

// The last choice sets a product that must be reached. No later price keeps more buyers than this one, so the scan
// leaps to the first that has enough sellers for them.
double Cross::best_sellers_value() const {
  const auto buyers_at = [&](double price) {
    return buyers_.end() - std::lower_bound(buyers_.begin(), buyers_.end(), price);
  };
  const Count last_sellers = std::upper_bound(sellers_.begin(), sellers_.end(), chosen_) - sellers_.begin();
  Count to_beat = std::max<Count>(last_sellers * buyers_at(chosen_) - 1, 0);
  double best = sellers_.front();
  for (Count i = 0; i < sorted_;) {
    const Count buyers = buyers_at(sellers_[i]);
    if (buyers == 0) break;
    if ((i + 1) * buyers > to_beat) {
      to_beat = (i + 1) * buyers;
      best = sellers_[i];
    }
    i = to_beat / buyers;
  }
  return best;
}

}  // namespace brokerage
