// What steps 4 to 7 of the proof count in one run of `bracket`.
#pragma once

#include <deque>
#include <map>

#include <brokerage/theory/checks/optimal_rate/transcription.hpp>

namespace brokerage::optimal_rate {

struct RunCounts {
  Comparison same_prices = not_applicable();

  Count tests = 0;
  Count cheap_tests = 0;
  Count misses = 0;      ///< The sum of d.
  Count new_misses = 0;  ///< The sum of d'.
  Count variation = 0;   ///< V

  Count steps = 0;
  Count wrong_steps = 0;
  Comparison right_steps_approach = not_applicable();  ///< Each goes from u_i to u_(i+1), and elsewhere to the parent.
  std::map<Count, Count> visits = {};                  ///< By i, the steps that start at u_i.
  std::map<Count, Count> side_visits = {};             ///< And those in the rest of zone i.
  Comparison deep_zones_are_cheap = not_applicable();
  Comparison changes_are_charged = not_applicable();  ///< For each side and level.
};

/// A price, as the proof sees it.
struct SideAndLevel {
  int side;
  Count kappa;
};

/// What all runs on one market have in common. The levels are those of `horizon`, which a run may fall short of.
class MarketZones {
 public:
  MarketZones(const Market& market, Count horizon);

  const SideAndLevel& place_of(const Rational& price);

  /// u_i, the interval of depth i that holds the median.
  const Node& spine(Count depth);

  [[nodiscard]] const Rational& median() const { return median_; }
  [[nodiscard]] Count horizon() const { return horizon_; }
  [[nodiscard]] Count cheap_from() const { return cheap_from_; }  ///< D

 private:
  Market market_;
  Count horizon_;
  Count cheap_from_;
  Rational median_;
  std::map<Rational, SideAndLevel> places_;
  std::deque<Node> spine_ = {{}};
};

RunCounts count_run(const Transcript& run, MarketZones& zones);

}  // namespace brokerage::optimal_rate
