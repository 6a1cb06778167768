#include <algorithm>
#include <set>

#include <brokerage/sim/engine/ledger.hpp>
#include <brokerage/sim/experiments/reproduce.hpp>

#include "support/catch.hpp"

namespace brokerage {

// No experiment takes more than about 1% of the time, so a guess of 10% would make the time left far too long.
TEST_CASE("the recorded work of reproduce is that of its lists, and no experiment dominates it") {
  double all = 0;
  double most = 0;
  reproduce(default_seed, [&](const std::vector<Experiment>& experiments) {
    std::set<std::string> keys;
    std::vector<Estimate> estimates;
    for (const Experiment& experiment : experiments) {
      const double work = keys.insert(cell_key(experiment)).second ? estimated_work(experiment) : 0;
      all += work;
      most = std::max(most, work);
      auto& curve = estimates.emplace_back().curve;
      for (const Count round : log_spaced_rounds(experiment.horizon)) curve.push_back({round, 1, 0.1});
    }
    return estimates;
  });
  CHECK_THAT(all / work_of_reproduction(), WithinAbs(1, 0.03));
  CHECK(most < 0.1 * all);
}

}  // namespace brokerage
