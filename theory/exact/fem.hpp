// FEM without sampling. In round t = k + 1 it has seen 2k valuations, Q(U_1), ..., Q(U_2k) for the quantile function Q,
// and posts (Q(U) + Q(U'))/2, where U < U' are the two central order statistics of the uniforms.
// k may be any real number from 1 up, which lets smooth_sum() add up long horizons.
#pragma once

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/approximation.hpp>

namespace brokerage {

/// The density of U, which is Beta(k, k + 1).
double lower_central_density(double k, double u);

/// The expected loss of round k + 1, on a continuous cdf.
Approximation fem_round_loss(const Market& market, double k);

/// P(x <= P_{k+1}), on a continuous cdf.
double fem_price_tail(const Market& market, double k, double x);

/// R_T. Throws an InputError on a market with atoms, or if it would take too long.
Approximation fem_exact_regret(const Market& market, Count horizon);

}  // namespace brokerage
