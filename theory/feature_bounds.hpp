// Our bounds for side information, with d features and a density of at most M. See docs/results/side-information.md.
#pragma once

#include <algorithm>
#include <cmath>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

struct FeatureProblem {
  Count dimension;   ///< d, which counts a constant feature too.
  double lipschitz;  ///< M.
  Count horizon;
};

/// L = ln(27 d M sqrt T).
inline double log_of_grid_size(const FeatureProblem& problem) {
  return std::log(27 * static_cast<double>(problem.dimension) * problem.lipschitz * std::sqrt(problem.horizon));
}

/// (5/2)(d + log2 T + 4) L + 2.4, on every noise.
inline double even_odds_regret_upper_bound(const FeatureProblem& problem) {
  const double unknowns = static_cast<double>(problem.dimension) + std::log2(problem.horizon) + 4;
  return 2.5 * unknowns * log_of_grid_size(problem) + 2.4;
}

/// (5/2)(d + 1) L + 2.4, on ramp-like noise.
inline double even_odds_ramp_regret_upper_bound(const FeatureProblem& problem) {
  return 2.5 * static_cast<double>(problem.dimension + 1) * log_of_grid_size(problem) + 2.4;
}

/// d (min(n, ln(M sqrt n)) - 1.02) / 4.78 with n = floor(T/d), for every 2-bit broker. Needs M >= 2 and T >= d.
inline double feature_regret_lower_bound(const FeatureProblem& problem) {
  const Count n = problem.horizon / problem.dimension;
  const double depth = std::min(static_cast<double>(n), std::log(problem.lipschitz * std::sqrt(n)));
  return static_cast<double>(problem.dimension) * (depth - 1.02) / 4.78;
}

}  // namespace brokerage
