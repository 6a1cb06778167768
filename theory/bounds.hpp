// The bounds on the regret R_T. Each is a template, so that the table evaluates in doubles the very formula that the
// checks evaluate in intervals. M enters as log2 M, because 2^4096 is no double.
#pragma once

#include <cmath>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

template <class Real>
Real pi() {
  using std::atan;
  return 4 * atan(Real(1));
}

template <class Real>
Real ln(const Real& x) {
  using std::log;
  return log(x);
}

template <class Real>
Real binary_log(const Real& x) {
  return ln(x) / ln(Real(2));
}

/// Theorem 1, FEM on a continuous cdf: 1/2 + (pi/2)(1 + ln(T - 1)). That is undefined at T = 1, where 1/2 holds.
template <class Real = double>
Real fem_regret_upper_bound(Count horizon) {
  if (horizon == 1) return Real(1) / 2;
  return Real(1) / 2 + pi<Real>() / 2 * (1 + ln(Real(horizon - 1)));
}

/// Theorem 2: c1 = (1/16)(1/12 - pi/(16 sqrt 6)) and c2 = 144, from the end of Appendix A.
template <class Real = double>
Real tilt_constant() {
  using std::sqrt;
  return (Real(1) / 12 - pi<Real>() / (16 * sqrt(Real(6)))) / 16;
}
constexpr Count tilt_min_horizon = 144;

/// Theorem 2, any full-feedback broker on the worst 2-Lipschitz cdf: c1 ln T, for T >= 144.
template <class Real = double>
Real lipschitz_regret_lower_bound(Count horizon) {
  return tilt_constant<Real>() * ln(Real(horizon));
}

/// Theorem 3, MBS on an M-Lipschitz cdf: 2 + 6 log2(MT) ln T.
template <class Real = double>
Real mbs_regret_upper_bound(Count horizon, const Real& log2_lipschitz) {
  return 2 + 6 * (log2_lipschitz + binary_log(Real(horizon))) * ln(Real(horizon));
}

/// What the proof of Theorem 3 gives if its epochs are simply rounded up: up to 1/2 more for each epoch.
template <class Real = double>
Real repaired_mbs_regret_upper_bound(Count horizon, const Real& log2_lipschitz) {
  return 2 + (6 * ln(Real(horizon)) + Real(1) / 2) * (log2_lipschitz + binary_log(Real(horizon)));
}

/// Ours, not the paper's: `bracket` on an M-Lipschitz cdf, 13 log2 M + 8 log2 T + 69.
/// See docs/results/optimal-rate.md.
template <class Real = double>
Real bracket_regret_upper_bound(Count horizon, const Real& log2_lipschitz) {
  return 13 * log2_lipschitz + 8 * binary_log(Real(horizon)) + 69;
}

/// The broker's depth is capped, which leaves its bound intact while M sqrt(T) <= 2^4157.
inline bool bracket_bound_applies(Count horizon, double log2_lipschitz) {
  return log2_lipschitz + std::log2(static_cast<double>(horizon)) / 2 <= 4157;
}

inline bool theorem_4_applies(Count horizon, double log2_lipschitz) {
  return log2_lipschitz >= 4 && static_cast<double>(horizon) >= tilt_min_horizon * log2_lipschitz;
}

/// Theorem 4, any 2-bit broker on the worst M-Lipschitz cdf: (c1/2) ln(MT) with Theorem 2's c1, for M >= 16 and
/// T >= 144 log2 M.
template <class Real = double>
Real two_bit_regret_lower_bound(Count horizon, const Real& log2_lipschitz) {
  return tilt_constant<Real>() / 2 * (log2_lipschitz * ln(Real(2)) + ln(Real(horizon)));
}

constexpr Count four_atoms_min_horizon = 16;

/// Theorem 5, any full-feedback broker on the worst law: sqrt(T)/26, for T >= 16. The paper gives no constants; these
/// come from Pinsker's inequality at e = 1/sqrt(T).
template <class Real = double>
Real general_regret_lower_bound(Count horizon) {
  using std::sqrt;
  return sqrt(Real(horizon)) / 26;
}

/// Theorem 6, FE-Psi on any law: 1 + 8 sqrt(pi) sqrt(T - 1). True only once Psi is corrected.
template <class Real = double>
Real fepsi_regret_upper_bound(Count horizon) {
  using std::sqrt;
  return 1 + 8 * sqrt(pi<Real>() * (horizon - 1));
}

/// The corrected Psi is twice as stable as the paper's proof assumes, which halves the constant.
template <class Real = double>
Real sharper_fepsi_regret_upper_bound(Count horizon) {
  using std::sqrt;
  return 1 + 4 * sqrt(pi<Real>() * (horizon - 1));
}

/// Theorem 7, any 2-bit broker on the worst continuous cdf: T/4, for T >= 4. The paper prints T/(4 ln 2) by a slip.
template <class Real = double>
Real continuous_two_bit_regret_lower_bound(Count horizon) {
  return Real(horizon) / 4;
}

}  // namespace brokerage
