// A bound on FEM's regret that is the same for every continuous cdf. Ours, not the paper's; see
// docs/results/sharp-upper.md.
#pragma once

#include <cmath>

#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/numbers/beta.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {

/// e_k = 2 E max((U - 1/2)^2, (U' - 1/2)^2) for the two central ones of 2k uniforms, given b = C(2k, k)/4^k.
/// It bounds the loss of round k + 1; e_0 = 1/2.
template <class Number>
Number fem_envelope_term(const Number& k, const Number& b) {
  return 1 / (2 * (2 * k + 1)) + k * b / ((k + 1) * (2 * k + 1));
}

inline double fem_envelope_term(double k) { return fem_envelope_term(k, central_binomial_probability(k)); }

/// e_0 + ... + e_{T-1}.
inline Approximation fem_envelope(Count horizon) {
  return smooth_sum([](double k) { return Approximation{fem_envelope_term(k), 1e-15 / (k + 1)}; }, 0, horizon - 1);
}

/// (ln T)/4 + (5 - pi)/2, which the envelope never exceeds.
template <class Real = double>
Real sharp_fem_regret_upper_bound(Count horizon) {
  return ln(Real(horizon)) / 4 + (5 - pi<Real>()) / 2;
}

}  // namespace brokerage
