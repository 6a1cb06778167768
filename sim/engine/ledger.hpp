#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// Ten rounds a decade from 1 up to the horizon, which is always the last.
std::vector<Count> log_spaced_rounds(Count horizon);

/// Adds up the losses of one run, and notes the total at each checkpoint. Losses arrive a stretch of rounds at a time,
/// so that a path can sum them in a tight loop, or all at once.
class Ledger {
 public:
  /// Told, now and then, how many more rounds have been played.
  using Listener = std::function<void(Count rounds)>;

  /// The last checkpoint is the horizon. `checkpoints` must outlive the ledger.
  explicit Ledger(const std::vector<Count>& checkpoints, Listener listener = {});

  [[nodiscard]] Count horizon() const { return checkpoints_->back(); }
  [[nodiscard]] Count played() const { return played_; }
  [[nodiscard]] Count remaining() const { return horizon() - played_; }

  /// The most rounds that one call of add() may cover. Needs remaining() > 0.
  [[nodiscard]] Count stretch() const { return std::min(next_checkpoint() - played_, longest_stretch); }

  void add(Count rounds, double total_loss);

  /// Plays to the horizon. play(rounds) plays that many more rounds and returns the sum of their losses.
  template <class Play>
  void add_all(const Play& play) {
    while (remaining() > 0) {
      const Count rounds = stretch();
      add(rounds, play(rounds));
    }
  }

  /// Any number of rounds, up to remaining(), that lose the same.
  void add_each(Count rounds, double loss);

  /// The regret at each checkpoint reached.
  [[nodiscard]] const std::vector<double>& curve() const { return curve_; }

 private:
  static constexpr Count longest_stretch = Count{1} << 20;

  [[nodiscard]] Count next_checkpoint() const { return (*checkpoints_)[curve_.size()]; }

  const std::vector<Count>* checkpoints_;
  Listener listener_;
  std::vector<double> curve_;
  Count played_ = 0;
  Count reported_ = 0;
  double regret_ = 0;
};

}  // namespace brokerage
