#pragma once

#include <brokerage/sim/engine/streams.hpp>

namespace brokerage {

/// A draw from Binomial(trials, p), in constant time.
Count draw_binomial(RandomStream& random, Count trials, double p);

}  // namespace brokerage
