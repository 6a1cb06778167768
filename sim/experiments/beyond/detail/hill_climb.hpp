// The search for a hostile market, for any broker and any M.
#pragma once

#include <functional>

#include <brokerage/sim/experiments/beyond/family.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

/// The spec of the two pieces, whose largest density is `lipschitz`. That must be at least 1.
std::string spec_with_density(const TwoPieces& market, const Rational& lipschitz);

/// The broker's regret on each of these markets, from the runs of this seed.
using RegretsOn = std::function<std::vector<double>(const std::vector<std::string>& specs, std::uint64_t seed)>;

/// The spec of the two pieces with the most regret that was seen, by random search and then hill climbing. It asks for
/// other runs than those of `seed`, so that a later measurement is unbiased. It starts from one interval at this
/// `position`.
std::string climb_to_hostile_market(const RegretsOn& regrets_on, const Rational& lipschitz, std::uint64_t seed,
                                    double position = 1.0 / 3);

/// A market that doubles resolve no better than any that the climb may try.
std::string finest_market_of_climb(const Rational& lipschitz);

}  // namespace brokerage
