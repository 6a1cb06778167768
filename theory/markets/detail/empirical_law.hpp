#pragma once

#include <string>
#include <vector>

#include <brokerage/theory/markets/distribution.hpp>

namespace brokerage {

/// The law of a value drawn from a sample, with [low, high] rescaled to [0, 1]. It answers as exactly as a
/// Distribution, but keeps only counts and doubles, and makes each rational when it is asked for.
/// Its knots are the different values, and 0 and 1.
class EmpiricalLaw {
 public:
  /// Needs values within the finite range, and at least one. Each stands for its shortest decimal.
  EmpiricalLaw(std::vector<double> values, double low, double high);

  [[nodiscard]] std::size_t knots() const { return values_.size(); }
  [[nodiscard]] Rational place(std::size_t knot) const;
  [[nodiscard]] double rounded_place(std::size_t knot) const { return places_[knot]; }
  [[nodiscard]] double value(std::size_t knot) const { return values_[knot]; }
  [[nodiscard]] bool has_atom(std::size_t knot) const { return before_[knot + 1] > before_[knot]; }

  /// The mass to the left of a knot, rounded. That of knots() is 1.
  [[nodiscard]] double mass_before(std::size_t knot) const;

  /// The best reward minus that of a knot, rounded.
  [[nodiscard]] double loss(std::size_t knot) const;

  /// The lowest maximiser of the reward.
  [[nodiscard]] std::size_t best_knot() const { return best_knot_; }

  [[nodiscard]] Split split(const Rational& price) const;
  [[nodiscard]] Mixture mixture() const;

  /// Bytes that determine the law: its values and counts, as they lie in memory.
  [[nodiscard]] std::string identity() const;

 private:
  /// The ordered pairs of values that lie on one side of a knot.
  [[nodiscard]] Count failing_pairs(std::size_t knot) const;

  std::vector<double> values_;  ///< Of the knots, in the sample's units.
  std::vector<double> places_;
  std::vector<Count> before_;  ///< How many values lie to the left of each knot, and last how many there are.
  Rational low_;
  Rational width_;
  std::size_t best_knot_ = 0;
};

}  // namespace brokerage
