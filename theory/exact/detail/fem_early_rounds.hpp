// The losses of FEM's first rounds, all in one integral over the two central valuations x < y. It needs no quantiles,
// and it measures a price from the nearer end of [0, 1]. So it also serves a cdf that is nearly flat somewhere, or
// that has much of its mass closer to an end than doubles resolve.
#pragma once

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/approximation.hpp>

namespace brokerage::detail {

/// With more, the two valuations are so close that F(y) - F(x) loses too many digits.
constexpr Count most_early_rounds = 1000;

/// The sum of fem_round_loss(market, k) for k from 1 to `rounds`. Needs a continuous cdf that doubles resolve.
/// It reports one unit of work to the ProgressScope.
Approximation fem_early_loss(const Market& market, Count rounds);

/// A guess of its time, which hardly depends on the rounds.
double fem_early_seconds(const Market& market);

}  // namespace brokerage::detail
