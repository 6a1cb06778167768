// How much work the computed regrets take: where their integrals and sums are cut, and how long they are guessed to
// run. A larger effort changes no regret by more than its stated error.
#pragma once

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/solvers.hpp>
#include <brokerage/theory/rules/mbs_rule.hpp>

namespace brokerage::effort {

double fem_seconds(const Market& market, Count horizon);
double mbs_seconds(const Market& market, Count horizon);
double fepsi_seconds(const Market& market, Count horizon);
double bracket_seconds(Count horizon);

/// How many rounds of FEM are integrated.
double fem_terms(Count horizon);

/// The parts of mbs_seconds: the fair walk of so many rounds, and an epoch that can start in so many different rounds.
double mbs_walk_seconds(double rounds);
double mbs_node_seconds(double starts, Count depth);

/// An epoch of MBS with this drift is short enough to be followed by itself.
bool is_strong_drift(double drift);

/// An epoch of MBS outlasts so many rounds with a chance below `longer_epoch`, unless they are all that are left.
Count longest_epoch(const MbsRule& rule, double drift, Count rounds_left);
constexpr double longer_epoch = 1e-28;

/// The ranges, cuts and tolerances of FEM's integrals over the two central ones U < U' of 2k uniforms.
class CentralDrawRanges {
 public:
  CentralDrawRanges(const Market& market, double k);

  [[nodiscard]] Quadrature of_lower() const;
  [[nodiscard]] Quadrature of_lower_for_tail(double x) const;

  /// Of s = -k ln((1 - U')/(1 - u)), given U = u with this valuation and density.
  [[nodiscard]] Quadrature of_gap(double u, double valuation, double density) const;

  /// What the errors of the inner integrals can add to the outer one.
  [[nodiscard]] double error_of_gaps() const { return 8 * tolerance_; }

 private:
  [[nodiscard]] double cdf_anywhere(double x) const;

  const Market* market_;
  double k_;
  double tolerance_;
};

/// A binomial has no mass to speak of beyond this distance from its mean.
double binomial_reach(double trials, double p);

/// Two counts for each standard deviation, which give the mean of a smooth function to rounding.
Count binomial_stride(double trials, double p);

}  // namespace brokerage::effort
