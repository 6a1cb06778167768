#pragma once

#include <brokerage/sim/experiments/figure_data/lab.hpp>

namespace brokerage {

/// The market of two pieces with M = 2^depth on which the broker was seen to lose most at T = 10^6, by random search
/// and then hill climbing. It plays other runs than the lab's seed does, so that a later measurement is unbiased.
std::string most_hostile_market(const Lab& lab, const std::string& broker, Count depth);

}  // namespace brokerage
