#pragma once

#include <functional>
#include <vector>

#include <brokerage/sim/engine/streams.hpp>

namespace brokerage {

/// The two central order statistics of a run's uniform draws, at a few nanoseconds a round and in O(sqrt n) memory.
///
/// Only draws near 1/2 can ever be central. Those outside a band of about sqrt(n) draws are just counted, from their
/// leading bits. The band is kept unsorted, and a narrower core of it sorted, with the loss of each pair of neighbours.
/// If the median leaves the core, a new core is cut from the band. If it leaves the band, the draws are regenerated
/// with a wider one. Nothing is approximated.
class CentralDraws {
 public:
  /// The loss of a round that starts with these two central draws.
  using Loss = std::function<double(double lower, double upper)>;

  /// They affect the speed alone.
  struct Widths {
    double band = 3.25;  ///< In standard deviations of the median.
    Count core = 24;     ///< The least number of draws on each side.
  };

  /// Starts after the first round.
  CentralDraws(RunKey key, Loss loss, Widths widths);

  /// Plays more rounds, and returns the sum of their losses.
  double play(Count rounds);

  [[nodiscard]] double lower() const { return core_[position_]; }
  [[nodiscard]] Count regenerations() const { return regenerations_; }

 private:
  /// Plays the blocks of eight rounds at hand, for as long as the draws miss the band and the median keeps to the core.
  double skim(Count end);
  double play_singly_to(Count end);
  void take(std::uint64_t lead, Count index);
  void insert_into_core(double draw);
  void narrow_band();
  void regenerate_band();
  void cut_core();
  [[nodiscard]] Count reach() const;

  Draws draws_;
  Loss loss_;
  Widths widths_;
  Count rounds_ = 1;
  Count regenerations_ = 0;

  std::uint64_t first_lead_ = 0;  ///< The band holds the draws whose leads are among `leads_` from here on.
  std::uint64_t leads_ = std::uint64_t{1} << Draws::lead_bits;
  Count below_band_ = 0;
  std::vector<double> band_;

  double core_low_ = 0;  ///< The core holds the band's draws between these two.
  double core_high_ = 1;
  std::vector<double> core_;
  std::vector<double> losses_;  ///< losses_[i] belongs to core_[i] and core_[i + 1].
  Count position_ = 0;          ///< Of the lower central draw in the core.
  Count core_limit_ = 0;        ///< A larger core is cut down again.
};

}  // namespace brokerage
