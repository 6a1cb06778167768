#pragma once

#include <algorithm>
#include <optional>

#include <brokerage/theory/numbers/rational.hpp>
#include <brokerage/theory/price.hpp>

namespace brokerage {

/// The multiples of a step that lie within a range, numbered 0 to last(). A value is in the user's units, and a Price
/// is a share of the range. A double within 15 digits of a tick stands for that tick.
class Ticks {
 public:
  /// Throws an InputError unless the range holds a tick, and no tick is more than 10^12 steps from 0.
  Ticks(double low, double high, Rational step);

  [[nodiscard]] const Rational& step() const { return step_; }
  [[nodiscard]] Count last() const { return last_; }

  /// The lowest tick over the step.
  [[nodiscard]] Count offset() const { return offset_; }

  /// The price rounded down. One below the lowest tick rises to it.
  [[nodiscard]] Count at_or_below(const Price& price) const;

  /// The value rounded up, which may be past last().
  [[nodiscard]] Count at_or_above(double value) const;

  /// The tick that the value stands for, if any.
  [[nodiscard]] std::optional<Count> tick_of(double value) const;

  [[nodiscard]] Price price(Count tick) const;  ///< Exact.
  [[nodiscard]] Rational exact_value(Count tick) const { return step_ * (offset_ + tick); }
  [[nodiscard]] double value(Count tick) const;  ///< The nearest double.

  /// The shares of the range that stand for a tick lie between these two.
  [[nodiscard]] std::pair<double, double> shares_of(Count tick) const;

  /// A share of the range in steps from the price 0, which is whole if it stands for a tick; and back.
  [[nodiscard]] double steps_at(double share) const;
  [[nodiscard]] double share_at(double steps) const {
    return width_ == 0 ? 0.5 : std::clamp((steps - low_) / width_, 0.0, 1.0);
  }

 private:
  [[nodiscard]] double reach_at(double steps) const;

  Rational step_;
  Rational exact_low_;  ///< This and the next three are in steps.
  Rational exact_width_;
  double low_;
  double width_;
  double numerator_;  ///< Of the step.
  double denominator_;
  Count offset_ = 0;
  Count last_ = 0;
};

/// Reads the STEP of `--tick`: a positive decimal or fraction.
Rational parse_tick(std::string_view text);

}  // namespace brokerage
