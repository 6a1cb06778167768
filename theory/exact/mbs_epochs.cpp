#include <algorithm>
#include <cmath>

#include <brokerage/theory/exact/effort.hpp>
#include <brokerage/theory/exact/mbs_epochs.hpp>
#include <brokerage/theory/messages/progress.hpp>
#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/numbers/fair_step.hpp>

namespace brokerage {

void MbsEpochs::walk_on_to(Count rounds) {
  std::vector<double> next;
  for (Count r = std::ssize(exits_) + 1; r <= rounds; ++r) {
    stop_if_asked();
    if (const auto walked = static_cast<double>(r); r % 1024 == 0)
      ProgressScope::did(effort::mbs_walk_seconds(walked) - effort::mbs_walk_seconds(walked - 1024));
    const Count top = std::ssize(state_);
    state_.resize(top + 2);
    next.resize(top + 1);
    next[0] = (state_[0] + state_[1]) / 2;
    take_fair_step(state_, std::span(next).subspan(1));
    state_.swap(next);
    const bool leaves = rule_.ends_epoch(top, r);
    exits_.push_back({leaves ? state_.back() : 0, top});
    if (leaves) state_.pop_back();
  }
}

EpochLaw MbsEpochs::law(double cdf, Count rounds) {
  const double drift = 2 * cdf - 1;
  if (effort::is_strong_drift(drift)) return epoch_law(rule_, cdf, rounds);
  const Count last = effort::longest_epoch(rule_, drift, rounds);
  walk_on_to(last);
  EpochLaw law = {.up = {1}, .down = {1}, .mean_length = {0}, .dropped = last < rounds ? effort::longer_epoch : 0};
  const double each_round = std::log1p(-drift * drift);
  const double each_lead = std::log1p(drift) - std::log1p(-drift);
  double alive = 1;
  for (Count r = 1; r <= last; ++r) {
    const Exit& exit = exits_[r - 1];
    const auto chance_at = [&](Count lead) {
      return exit.chance * std::exp(static_cast<double>(r) * each_round + static_cast<double>(lead) * each_lead);
    };
    law.mean_length.push_back(law.mean_length.back() + alive);
    law.up.values.push_back(chance_at(-exit.lead));
    law.down.values.push_back(chance_at(exit.lead));
    alive = std::max(0.0, alive - law.up.values.back() - law.down.values.back());
  }
  law.drop_negligible_tails();
  return law;
}

}  // namespace brokerage
