#include <algorithm>
#include <cmath>

#include <brokerage/sim/experiments/beyond/detail/hill_climb.hpp>
#include <brokerage/sim/experiments/beyond/hostile_search.hpp>

namespace brokerage {
namespace {

constexpr Count search_horizon = 1'000'000;
constexpr Count search_runs = 32;
constexpr int generations = 5;
constexpr int candidates_in_each = 16;

/// With a radius of 1 it lands anywhere. The position also moves on much finer scales, where its digits matter.
TwoPieces random_neighbour(const TwoPieces& market, double radius, Count depth, RandomSource& random) {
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

std::string climb_to_hostile_market(const RegretsOn& regrets_on, const Rational& lipschitz, std::uint64_t seed,
                                    double position) {
  const std::uint64_t scout_seed = ~seed;
  Count depth = 0;
  while (power_of_two(depth) < lipschitz) ++depth;
  RandomStream random({scout_seed, static_cast<std::uint64_t>(depth)}, Channel::shuffle);
  TwoPieces best = {position};
  for (int generation = 0; generation < generations; ++generation) {
    std::vector<TwoPieces> candidates = {best};
    while (candidates.size() < candidates_in_each)
      candidates.push_back(random_neighbour(best, std::exp2(-generation), depth, random));
    std::vector<std::string> specs;
    specs.reserve(candidates.size());
    for (const auto& market : candidates) specs.push_back(spec_with_density(market, lipschitz));
    const auto regrets = regrets_on(specs, scout_seed);
    best = candidates.at(std::max_element(regrets.begin(), regrets.end()) - regrets.begin());
  }
  return spec_with_density(best, lipschitz);
}

// No piece of a candidate has less than a quarter of the mass, and doubles are coarsest next to 1.
std::string finest_market_of_climb(const Rational& lipschitz) {
  return spec_with_density({.position = 1, .steep_mass = 0.25}, lipschitz);
}

std::string most_hostile_market(const Lab& lab, const std::string& broker, Count depth) {
  const auto regrets_on = [&](const std::vector<std::string>& specs, std::uint64_t seed) {
    const Lab scout = {seed, lab.run};
    std::vector<Experiment> experiments;
    experiments.reserve(specs.size());
    for (const auto& spec : specs) experiments.push_back(scout.experiment(broker, spec, search_horizon, search_runs));
    std::vector<double> regrets;
    for (const Estimate& estimate : scout.run(experiments)) regrets.push_back(estimate.regret());
    return regrets;
  };
  return climb_to_hostile_market(regrets_on, power_of_two(depth), lab.seed);
}

}  // namespace brokerage
