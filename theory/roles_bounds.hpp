// Our bounds for fixed roles. See docs/results/fixed-roles.md.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// 1 + 2.55 sqrt(T), on all laws.
inline double cross_regret_upper_bound(Count horizon) { return 1 + 2.55 * std::sqrt(horizon); }

/// D = log2(4M), where both laws are M-Lipschitz.
inline double zoom_depth(double log2_lipschitz) { return log2_lipschitz + 2; }

/// D = ceil(log2 N), on the ticks 0 to N, for N >= 2 and all laws.
inline double zoom_depth_on_ticks(Count last_tick) {
  return static_cast<double>(std::bit_width(static_cast<std::uint64_t>(last_tick - 1)));
}

/// 34 (D ln T)^(1/3) T^(2/3) + 55 sqrt(T) ln T, for T >= 2.
inline double zoom_regret_upper_bound(Count horizon, double depth) {
  const auto rounds = static_cast<double>(horizon);
  return 34 * std::cbrt(depth * std::log(rounds) * rounds * rounds) + 55 * std::sqrt(rounds) * std::log(rounds);
}

}  // namespace brokerage
