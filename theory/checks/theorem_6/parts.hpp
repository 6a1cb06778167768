// The parts of Theorem 6's checks.
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>
#include <brokerage/theory/psi.hpp>

namespace brokerage::theorem_6 {

inline constexpr PsiFormula printed = PsiFormula::printed;
inline constexpr PsiFormula corrected = PsiFormula::corrected;
inline constexpr const char* counterexample = "atoms:0=2/5,1=3/5";

/// R_T of the corrected algorithm on one market.
struct Regret {
  Count horizon;
  Approximation value;
  double ceiling;  ///< The most that any broker can lose if it posts only atoms from round 2 on.

  [[nodiscard]] Comparison at_most(double bound) const {
    return trivial_if(bound >= ceiling, brokerage::at_most(value, bound));
  }
};

/// That `fepsi-printed` is Algorithm 3 and `fepsi` its repair, and that `exact` and `simulate` give their regrets.
void check_brokers(Claim& claim, const Product& product, RandomSource& random);

/// The steps of the proof. `regrets` holds R_1, R_2, ... of the printed algorithm on the counterexample.
void check_proof(Claim& claim, const CheckContext& context, const std::vector<Interval>& regrets,
                 const Grid<Regret>& repaired);

}  // namespace brokerage::theorem_6
