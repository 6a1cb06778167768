// Comparing the two sides of a check at one input. A comparison succeeds or fails only when it is certain.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <brokerage/theory/claims/result.hpp>
#include <brokerage/theory/numbers/approximation.hpp>
#include <brokerage/theory/numbers/interval.hpp>

namespace brokerage {

struct Comparison {
  Verdict verdict = Verdict::undecided;
  Evidence evidence = Evidence::exact;
  double margin = 0;     ///< By how much an inequality holds; for an equality, minus the distance of its sides.
  double tolerance = 0;  ///< Of numerical evidence.
  std::string sides;     ///< Both values, unless the comparison holds.
  bool vacuous = false;  ///< The input does not meet the check's assumptions.
  Count inputs = 1;
  Count trivial = 0;  ///< The inputs at which no broker or market could have failed.

  /// Of an inequality that does not hold: the value that should be the smaller one, and the other. The check's formula
  /// says which of them stands on its left.
  std::string smaller = {};
  std::string larger = {};
};

/// The absolute error allowed for in a numerical comparison.
struct Tolerance {
  double absolute;
};

/// The mean of independent runs.
struct SampleMean {
  double mean;
  double standard_error;
};

/// Runs that all agree show no spread, though a rare one would differ. So the error is at least that of one run being 1
/// off.
SampleMean sample_mean(double mean, double standard_error, Count runs);
SampleMean sample_mean(const std::vector<double>& runs);

Comparison equal(const Rational& left, const Rational& right);
Comparison at_most(const Rational& left, const Rational& right);
Comparison less(const Rational& left, const Rational& right);

Comparison at_most(const Interval& left, const Interval& right);
Comparison less(const Interval& left, const Interval& right);

/// Intervals can refute an identity but never prove it: agreement to 30 digits counts as numerical evidence.
Comparison equal(const Interval& left, const Interval& right);

Comparison equal(double left, double right, Tolerance tolerance);
Comparison at_most(double left, double right, Tolerance tolerance);

/// With the approximation's error, plus 1e-12 for the other side, as the tolerance.
Comparison equal(const Approximation& left, double right);
Comparison at_most(const Approximation& left, double right);
Comparison at_most(double left, const Approximation& right);

/// With the errors of both.
Comparison equal(const Approximation& left, const Approximation& right);
Comparison at_most(const Approximation& left, const Approximation& right);

/// With five standard errors as the tolerance. A mean strays that far about once in two million times.
Comparison equal(const SampleMean& left, const Approximation& right);
Comparison equal(const SampleMean& left, const SampleMean& right);
Comparison at_most(const SampleMean& left, double right);

/// A double would silently turn into an exact number.
Comparison equal(double left, double right) = delete;
Comparison at_most(double left, double right) = delete;

/// A fact decided by exact computation. `otherwise` says what went wrong.
Comparison is_true(bool fact, std::string_view otherwise);

Comparison not_applicable();

/// The comparison, marked if no broker or market could have failed it.
Comparison trivial_if(bool nothing_could_fail, Comparison comparison);

/// On a continuous cdf no broker loses more than 1/2 a round, so a bound of T/2 or more is trivial.
Comparison regret_at_most(const Approximation& regret, double bound, Count horizon);

/// A lower bound is trivial if the first round alone forces it, before any broker can have learnt anything.
Comparison regret_at_least(const Approximation& bayes_regret, double bound, double first_round);

/// A bound of 1 or more is trivial.
Comparison chance_at_most(const Interval& chance, const Interval& bound);
Comparison chance_at_most(const Rational& chance, const Rational& bound);

/// The worse of two comparisons at one input: first by verdict, then by margin. Its evidence is the weaker of the two,
/// and it is trivial only if both are.
Comparison operator&(const Comparison& a, const Comparison& b);
inline Comparison& operator&=(Comparison& a, const Comparison& b) { return a = a & b; }

/// The same for a comparison at another input, so that the counts add up.
Comparison& operator+=(Comparison& a, const Comparison& b);

/// Whether `a & b` would take b.
bool is_worse(const Comparison& b, const Comparison& a);

}  // namespace brokerage
