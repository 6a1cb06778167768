#include <brokerage/theory/checks/optimal_rate/parts.hpp>
#include <brokerage/theory/checks/optimal_rate/run_counts.hpp>

namespace brokerage::optimal_rate {
namespace {

class RunInZones {
 public:
  RunInZones(const Transcript& run, MarketZones& zones)
      : run_(&run), horizon_(zones.horizon()), wrong_(run.steps.size()) {
    for (const PlayedTest& test : run.tests) {
      const SideAndLevel& place = places_.emplace_back(zones.place_of(test.price));
      if (test.answer == -place.side) wrong_[test.step] = 1;
    }
    for (const Node& node : run.steps) {
      while (std::ssize(middles_) <= node.depth)
        middles_.push_back(zones.place_of(zones.spine(std::ssize(middles_)).middle()));
      Count zone = node.depth;
      while (node.low < zones.spine(zone).low || node.high > zones.spine(zone).high) --zone;
      zones_.push_back(zone);
    }
  }

  void count_tests(RunCounts& counts, Count cheap_from) const {
    std::map<int, Count> last_kappa;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const PlayedTest& test = run_->tests[i];
      const auto [side, kappa] = places_[i];
      const auto hint = [&](int sign) { return sign > 0 ? test.hint_above : test.hint_below; };
      const Count miss = std::abs(hint(side) - kappa);
      const bool cheap = kappa > last_level(horizon_);
      ++counts.tests;
      counts.cheap_tests += static_cast<Count>(cheap);
      counts.misses += miss;
      if (test.answer == side) counts.new_misses += std::abs(test.winner - kappa);
      if (test.answer == -side) counts.new_misses += miss + std::abs(test.winner - hint(-side));
      counts.variation += std::abs(kappa - std::exchange(last_kappa[side], kappa));
      if (zones_[test.step] >= cheap_from) counts.deep_zones_are_cheap += is_true(cheap, "a price there is not cheap");
    }
  }

  void count_steps(RunCounts& counts) const {
    const auto& steps = run_->steps;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      ++counts.steps;
      counts.wrong_steps += wrong_[i];
      ++(on_spine(i) ? counts.visits : counts.side_visits)[zones_[i]];
      if (wrong_[i] == 1 || i + 1 == steps.size()) continue;
      const bool approaches = on_spine(i) ? on_spine(i + 1) && steps[i + 1].depth == steps[i].depth + 1
                                          : steps[i + 1].depth == steps[i].depth - 1;
      counts.right_steps_approach += is_true(approaches, "a move without a wrong answer goes elsewhere");
    }
  }

  /// The changes from near to far, against the steps that may be charged for them.
  [[nodiscard]] Comparison charges(int side, Count level) const {
    const auto is_near = [&](const SideAndLevel& place) { return place.side == side && place.kappa >= level; };
    const Count first_near = std::find_if(middles_.begin(), middles_.end(), is_near) - middles_.begin();
    Count chargeable = 0;
    for (std::size_t i = 0; i < zones_.size(); ++i)
      chargeable += static_cast<Count>(zones_[i] == first_near && (!on_spine(i) || wrong_[i] == 1));
    Count changes = 0;
    bool was_near = false;
    for (const SideAndLevel& place : places_) {
      if (place.side == side) changes += static_cast<Count>(std::exchange(was_near, is_near(place)) && !is_near(place));
    }
    return at_most(Rational(changes), Rational(chargeable));
  }

 private:
  [[nodiscard]] bool on_spine(std::size_t step) const { return zones_[step] == run_->steps[step].depth; }

  const Transcript* run_;
  Count horizon_;
  std::vector<Count> wrong_;           ///< For each step, 1 if it has a wrong answer.
  std::vector<SideAndLevel> places_;   ///< Of the tests.
  std::vector<SideAndLevel> middles_;  ///< Of u_0, u_1, ...
  std::vector<Count> zones_;           ///< Of the steps.
};

}  // namespace

MarketZones::MarketZones(const Market& market, Count horizon)
    : market_(market),
      horizon_(horizon),
      cheap_from_(cheap_zone(lipschitz_of(market), horizon)),
      median_(market.distribution().quantile(fraction(1, 2))) {}

const SideAndLevel& MarketZones::place_of(const Rational& price) {
  const auto [entry, is_new] = places_.try_emplace(price);
  if (is_new)
    entry->second = {price >= median_ ? 1 : -1, capped_level(2 * market_.distribution().cdf(price) - 1, horizon_)};
  return entry->second;
}

const Node& MarketZones::spine(Count depth) {
  while (std::ssize(spine_) <= depth) {
    Node node = spine_.back();
    (node.middle() >= median_ ? node.high : node.low) = node.middle();
    spine_.push_back(node);
  }
  return spine_[depth];
}

RunCounts count_run(const Transcript& run, MarketZones& zones) {
  const RunInZones located(run, zones);
  RunCounts counts = {run.same_prices};
  located.count_tests(counts, zones.cheap_from());
  located.count_steps(counts);
  for (const int side : {1, -1}) {
    for (Count level = 1; level <= last_level(zones.horizon()) + 1; ++level)
      counts.changes_are_charged += located.charges(side, level);
  }
  return counts;
}

}  // namespace brokerage::optimal_rate
