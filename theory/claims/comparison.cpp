#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include <brokerage/theory/claims/comparison.hpp>

namespace brokerage {
namespace {

constexpr double plain_rounding = 1e-12;
constexpr double standard_errors = 5;

double middle_of(const Interval& x) { return mpfi_get_d(x.backend().data()); }

std::string shown(double x) { return fmt::format("{:.10g}", x); }
std::string shown(const Interval& x) { return shown(middle_of(x)); }
std::string shown(const Rational& x) { return x.str().size() <= 16 ? x.str() : shown(to_double(x)); }

struct Certainty {
  bool holds;
  bool fails;
};

template <class Number>
Comparison decide(const Number& left, const Number& right, Certainty certainly, Evidence evidence, double margin,
                  double tolerance = 0) {
  const double without_negative_zero = margin == 0 ? 0 : margin;
  if (certainly.holds) return {Verdict::holds, evidence, without_negative_zero, tolerance, ""};
  return {certainly.fails ? Verdict::refuted : Verdict::undecided, evidence, without_negative_zero, tolerance,
          fmt::format("left side {}, right side {}", shown(left), shown(right))};
}

template <class Number>
Comparison decide_order(const Number& smaller, const Number& larger, Certainty certainly, Evidence evidence,
                        double margin, double tolerance = 0) {
  Comparison comparison = decide(smaller, larger, certainly, evidence, margin, tolerance);
  if (!certainly.holds) {
    comparison.smaller = shown(smaller);
    comparison.larger = shown(larger);
  }
  return comparison;
}

Certainty exactly(bool holds) { return {holds, !holds}; }

Comparison as_statistical(Comparison comparison) {
  comparison.evidence = Evidence::statistical;
  return comparison;
}

}  // namespace

SampleMean sample_mean(double mean, double standard_error, Count runs) {
  return {mean, std::max(standard_error, 1 / static_cast<double>(runs))};
}

SampleMean sample_mean(const std::vector<double>& runs) {
  const auto n = static_cast<double>(runs.size());
  const double mean = std::accumulate(runs.begin(), runs.end(), 0.0) / n;
  double squares = 0;
  for (const double run : runs) squares += (run - mean) * (run - mean);
  return sample_mean(mean, std::sqrt(squares / (n - 1) / n), std::ssize(runs));
}

Comparison equal(const Rational& left, const Rational& right) {
  return decide(left, right, exactly(left == right), Evidence::exact, -to_double(abs(right - left)));
}

Comparison at_most(const Rational& left, const Rational& right) {
  return decide_order(left, right, exactly(left <= right), Evidence::exact, to_double(right - left));
}

Comparison less(const Rational& left, const Rational& right) {
  return decide_order(left, right, exactly(left < right), Evidence::exact, to_double(right - left));
}

// MPFI's sign tests are true only if the whole interval has that sign, and false for NaN.
Comparison at_most(const Interval& left, const Interval& right) {
  const Interval slack = right - left;
  const auto* raw = slack.backend().data();
  return decide_order(left, right, {mpfi_is_nonneg(raw) > 0, mpfi_is_strictly_neg(raw) > 0}, Evidence::interval,
                      middle_of(slack));
}

Comparison less(const Interval& left, const Interval& right) {
  const Interval slack = right - left;
  const auto* raw = slack.backend().data();
  return decide_order(left, right, {mpfi_is_strictly_pos(raw) > 0, mpfi_is_nonpos(raw) > 0}, Evidence::interval,
                      middle_of(slack));
}

Comparison equal(const Interval& left, const Interval& right) {
  constexpr double agreement = 1e-30;
  const Interval distance = abs(right - left);
  if (mpfi_is_strictly_pos(distance.backend().data()) > 0) {
    return decide(left, right, {false, true}, Evidence::interval, -middle_of(distance));
  }
  return decide(left, right, {middle_of(distance) < agreement / 2, false}, Evidence::numerical, 0, agreement);
}

Comparison equal(double left, double right, Tolerance tolerance) {
  const double distance = std::abs(right - left);
  return decide(left, right, {distance <= tolerance.absolute, distance > tolerance.absolute}, Evidence::numerical,
                -distance, tolerance.absolute);
}

Comparison at_most(double left, double right, Tolerance tolerance) {
  const double slack = right - left;
  return decide_order(left, right, {slack > tolerance.absolute, slack < -tolerance.absolute}, Evidence::numerical,
                      slack, tolerance.absolute);
}

Comparison equal(const Approximation& left, double right) {
  return equal(left.value, right, {left.error + plain_rounding});
}

Comparison at_most(const Approximation& left, double right) {
  return at_most(left.value, right, {left.error + plain_rounding});
}

Comparison at_most(double left, const Approximation& right) {
  return at_most(left, right.value, {right.error + plain_rounding});
}

Comparison equal(const Approximation& left, const Approximation& right) {
  return equal(Approximation{left.value, left.error + right.error}, right.value);
}

Comparison at_most(const Approximation& left, const Approximation& right) {
  return at_most(Approximation{left.value, left.error + right.error}, right.value);
}

Comparison equal(const SampleMean& left, const Approximation& right) {
  return as_statistical(equal(Approximation{left.mean, standard_errors * left.standard_error}, right));
}

Comparison equal(const SampleMean& left, const SampleMean& right) {
  return equal(SampleMean{left.mean, std::hypot(left.standard_error, right.standard_error)}, Approximation{right.mean});
}

Comparison at_most(const SampleMean& left, double right) {
  return as_statistical(at_most(Approximation{left.mean, standard_errors * left.standard_error}, right));
}

Comparison is_true(bool fact, std::string_view otherwise) {
  return {fact ? Verdict::holds : Verdict::refuted, Evidence::exact, fact ? 0.0 : -1.0, 0,
          fact ? "" : std::string(otherwise)};
}

Comparison not_applicable() {
  Comparison nothing;
  nothing.vacuous = true;
  return nothing;
}

Comparison trivial_if(bool nothing_could_fail, Comparison comparison) {
  comparison.trivial = nothing_could_fail ? comparison.inputs : 0;
  return comparison;
}

Comparison regret_at_most(const Approximation& regret, double bound, Count horizon) {
  return trivial_if(2 * bound >= static_cast<double>(horizon), at_most(regret, bound));
}

Comparison regret_at_least(const Approximation& bayes_regret, double bound, double first_round) {
  return trivial_if(bound <= first_round, at_most(bound, bayes_regret));
}

Comparison chance_at_most(const Interval& chance, const Interval& bound) {
  return trivial_if(middle_of(bound) >= 1, at_most(chance, bound));
}

Comparison chance_at_most(const Rational& chance, const Rational& bound) {
  return trivial_if(bound >= 1, at_most(chance, bound));
}

bool is_worse(const Comparison& b, const Comparison& a) {
  if (a.vacuous || b.vacuous) return !b.vacuous;
  return a.verdict != b.verdict ? b.verdict > a.verdict : b.margin < a.margin;
}

Comparison operator&(const Comparison& a, const Comparison& b) {
  Comparison worse = is_worse(b, a) ? b : a;
  if (!a.vacuous && !b.vacuous) {
    worse.inputs = std::max(a.inputs, b.inputs);
    worse.trivial = std::min(a.trivial, b.trivial);
  }
  if (worse.verdict == Verdict::refuted) return worse;  // One counterexample needs no other evidence.
  worse.evidence = std::max(a.evidence, b.evidence);
  worse.tolerance = std::max(a.tolerance, b.tolerance);
  return worse;
}

Comparison& operator+=(Comparison& a, const Comparison& b) {
  if (a.vacuous || b.vacuous) return a &= b;
  const Count inputs = a.inputs + b.inputs;
  const Count trivial = a.trivial + b.trivial;
  a &= b;
  a.inputs = inputs;
  a.trivial = trivial;
  return a;
}

}  // namespace brokerage
