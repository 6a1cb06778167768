#include <cmath>

#include <brokerage/sim/engine/ledger.hpp>
#include <brokerage/theory/messages/stop.hpp>

namespace brokerage {

std::vector<Count> log_spaced_rounds(Count horizon) {
  std::vector<Count> rounds;
  for (int tenths = 0;; ++tenths) {
    const Count round = std::min<Count>(std::llround(std::pow(10.0, tenths / 10.0)), horizon);
    if (rounds.empty() || round > rounds.back()) rounds.push_back(round);
    if (round == horizon) return rounds;
  }
}

Ledger::Ledger(const std::vector<Count>& checkpoints, Listener listener)
    : checkpoints_(&checkpoints), listener_(std::move(listener)) {
  curve_.reserve(checkpoints.size());
}

void Ledger::add(Count rounds, double total_loss) {
  stop_if_asked();
  played_ += rounds;
  regret_ += total_loss;
  if (played_ == next_checkpoint()) curve_.push_back(regret_);
  if (listener_ && (played_ - reported_ >= longest_stretch || remaining() == 0)) {
    listener_(played_ - reported_);
    reported_ = played_;
  }
}

void Ledger::add_each(Count rounds, double loss) {
  while (rounds > 0) {
    const Count part = std::min(rounds, next_checkpoint() - played_);
    add(part, static_cast<double>(part) * loss);
    rounds -= part;
  }
}

}  // namespace brokerage
