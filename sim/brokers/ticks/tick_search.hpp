// Which tick the broker `ticks` posts, and for how long. Ours, not the paper's; see docs/results/ticks.md.
#pragma once

#include <cstddef>
#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// Of the whole numbers from low to high: 0, or else the middle one of the multiples of the largest of 1, 5, 10, 25,
/// 50, 100, 250, ... that has any there. Of two middle ones it is the lower. Needs -10^17 <= low <= high <= 10^17.
Count roundest_number(Count low, Count high);

/// A search on the ticks 0 to `last`, of which tick k has the price k + offset.
class TickSearch {
 public:
  enum class Purpose { explore, search, weigh_the_atom, earn };

  TickSearch(Count last, Count offset);

  [[nodiscard]] Count tick() const { return probes_[posted_].tick; }
  [[nodiscard]] Purpose purpose() const { return purpose_; }
  [[nodiscard]] Count rounds_left() const { return rounds_left_; }

  /// So many rounds have passed, at most rounds_left(), with so many ones among their bits.
  void observe(Count rounds, Count ones);

 private:
  /// A probe's position in probes_. It also names the block that ends at that probe.
  using Place = std::size_t;

  struct Probe {
    Count tick;
    double share = 0;   ///< f
    double radius = 0;  ///< r
    Count rounds = 0;   ///< N
    Count ones = 0;
    Place split_from = 0;  ///< The two ends of the block that it split, if it did.
    Place split_to = 0;
  };

  void begin_step();
  Place choose();
  Place refine(Place block);
  Place add(Place place, Probe probe);

  [[nodiscard]] bool is_wide(Place block) const { return probes_[block].tick - probes_[block - 1].tick > 1; }
  [[nodiscard]] double hope(Place block, double z) const;
  [[nodiscard]] double score(Place place) const;

  Count offset_;
  std::vector<Probe> probes_;  ///< From -1 up to `last`.
  Count played_ = 0;           ///< t
  Count explored_ = 0;         ///< X
  Place posted_ = 0;
  Purpose purpose_ = Purpose::search;
  Count rounds_left_ = 0;
};

}  // namespace brokerage
