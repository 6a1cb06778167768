#include <algorithm>
#include <cmath>

#include <brokerage/sim/experiments/beyond/family.hpp>
#include <brokerage/sim/experiments/beyond/hostile_search.hpp>

namespace brokerage {
namespace {

constexpr Count search_horizon = 1'000'000;
constexpr Count search_runs = 32;
constexpr int generations = 5;
constexpr int candidates_in_each = 16;

/// With a radius of 1 it lands anywhere. The position also moves on much finer scales, where its digits matter.
TwoPieces near(const TwoPieces& market, double radius, Count depth, RandomSource& random) {
  const auto moved = [&](double x, double low, double high, double scale) {
    const double reach = scale * (high - low);
    const double from = std::max(low, x - reach);
    return from + random.uniform() * (std::min(high, x + reach) - from);
  };
  const double fine = radius == 1 ? 1 : std::exp2(-random.uniform() * static_cast<double>(depth + 6));
  return {moved(market.position, 0, 1, fine), moved(market.steep_mass, 0.3, 0.7, radius),
          moved(market.flattening, 0, 6, radius), moved(market.gap, 0, 1, radius)};
}

}  // namespace

std::string most_hostile_market(const Lab& lab, const std::string& broker, Count depth) {
  const Lab scout = {~lab.seed, lab.run};
  RandomStream random({scout.seed, static_cast<std::uint64_t>(depth)}, Channel::shuffle);
  TwoPieces best = {1.0 / 3};
  for (int generation = 0; generation < generations; ++generation) {
    std::vector<TwoPieces> candidates = {best};
    while (candidates.size() < candidates_in_each)
      candidates.push_back(near(best, std::exp2(-generation), depth, random));
    std::vector<Experiment> experiments;
    experiments.reserve(candidates.size());
    for (const auto& market : candidates)
      experiments.push_back(scout.experiment(broker, market.spec(depth), search_horizon, search_runs));
    const auto estimates = scout.run(experiments);
    const auto worst = std::max_element(estimates.begin(), estimates.end(),
                                        [](const auto& a, const auto& b) { return a.regret() < b.regret(); });
    best = candidates[worst - estimates.begin()];
  }
  return best.spec(depth);
}

}  // namespace brokerage
