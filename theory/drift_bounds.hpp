// Our bounds for markets that drift, in the number N of stretches. See docs/results/drift.md.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// The number of binary digits, and 0 for 0.
constexpr Count bit_length(Count n) { return static_cast<Count>(std::bit_width(static_cast<std::uint64_t>(n))); }

/// D = ceil(log2(M sqrt T)). The bound on `track` needs its walk to reach this depth.
inline double track_depth(Count horizon, double log2_lipschitz) {
  return std::ceil(log2_lipschitz + std::log2(horizon) / 2);
}

/// 12 N h (D + 18), with h = 3 + 2 bit_length(floor(L/2)) and L = floor(log2 T).
inline double track_regret_upper_bound(Count stretches, Count horizon, double log2_lipschitz) {
  const Count h = 3 + 2 * bit_length((bit_length(horizon) - 1) / 2);
  return 12 * static_cast<double>(stretches * h) * (track_depth(horizon, log2_lipschitz) + 18);
}

/// N (1.1 L^2 + 600 L + 6).
inline double recent_regret_upper_bound(Count stretches, Count horizon) {
  const auto l = static_cast<double>(bit_length(horizon) - 1);
  return static_cast<double>(stretches) * (1.1 * l * l + 600 * l + 6);
}

/// 158 L + 159, on a market that never changes.
inline double recent_still_regret_upper_bound(Count horizon) {
  return static_cast<double>(158 * (bit_length(horizon) - 1) + 159);
}

}  // namespace brokerage
