// A market at many prices, and many draws from it. Each call throws an InputError for a price outside [0, 1].
#pragma once

#include <cstdint>
#include <vector>

#include <brokerage/theory/setting.hpp>

namespace brokerage {

constexpr Count max_drawn_valuations = 100'000'000;

/// P(V <= p) at each price. A double stands for a valuation as in Market::quote().
std::vector<double> cdf_at_each(const Market& market, std::vector<double> prices);

/// The chance of a trade at each price. The setting must have rewards().
std::vector<double> reward_at_each(const Setting& setting, std::vector<double> prices);

/// The doubles that stand for its atoms, in increasing order.
std::vector<double> atoms_of(const Market& market);

/// The first valuations of the first stepwise run with this seed, two a round. The setting must be steady.
std::vector<double> first_valuations(const Setting& setting, Count count, std::uint64_t seed);

}  // namespace brokerage
