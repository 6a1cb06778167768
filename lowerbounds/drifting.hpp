// What every broker loses on some market that drifts, even with full feedback and a density of at most 2. Ours, not the
// paper's; see docs/results/drift.md.
#pragma once

#include <cmath>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// With S < T switches: (S + 1) ln(1 + n/23)/8, where n = floor(T/(S + 1)).
inline double switching_regret_lower_bound(Count switches, Count horizon) {
  const Count block = horizon / (switches + 1);
  return static_cast<double>(switches + 1) * std::log1p(static_cast<double>(block) / 23) / 8;
}

/// With a variation of V <= T/4: (T V^2)^(1/3)/51.
inline double varying_regret_lower_bound(double variation, Count horizon) {
  return std::cbrt(static_cast<double>(horizon) * variation * variation) / 51;
}

}  // namespace brokerage
