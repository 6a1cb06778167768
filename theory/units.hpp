#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include <brokerage/theory/ticks.hpp>

namespace brokerage {

struct PriceRange {
  double low;
  double high;
};

/// A share such as 1/2 was not rounded, so it stands for nothing but itself.
inline bool is_short_binary(double share) { return share * 0x1p24 == std::floor(share * 0x1p24); }

/// The user's units. Brokers work on [0, 1], which stands for the range from low() to high(). A value is in the user's
/// units, and a double stands for its shortest decimal.
class Units {
 public:
  /// The valuation that a broker was shown as this share of the range, if the caller knows of one.
  using KnownValuation = std::function<std::optional<double>(double share)>;

  /// Throws an InputError unless the range is finite, and holds a tick if there is a step.
  explicit Units(double low = 0, double high = 1, const std::optional<Rational>& tick = {});

  [[nodiscard]] double low() const { return low_; }
  [[nodiscard]] double high() const { return high_; }

  /// Null if any price may be posted.
  [[nodiscard]] const Ticks* ticks() const { return ticks_ ? &*ticks_ : nullptr; }

  /// The value of the tick that this value stands for, or else the value itself.
  [[nodiscard]] double snapped(double value) const;

  [[nodiscard]] double share_of(double value) const { return high_ == low_ ? 0.5 : (value - low_) / (high_ - low_); }

  /// How far share_of() can be from the exact share. Needs a range of some width.
  [[nodiscard]] double slack() const {
    return 0x1p-51 * (1 + std::max(std::abs(low_), std::abs(high_)) / (high_ - low_));
  }

  /// Throws an InputError that names `what` unless the value lies in the range.
  [[nodiscard]] Rational exact_share_of(const Rational& value, std::string_view what) const;
  [[nodiscard]] Rational exact_value_of(const Rational& share) const { return exact_low_ + exact_width_ * share; }

  /// The price to show, without regard to ticks. Rounding never moves it onto a short decimal, or off one: a valuation
  /// such as 175 compares with it as with the price itself.
  [[nodiscard]] double value_of(const Price& price, const KnownValuation& known = {}) const;

 private:
  [[nodiscard]] double tidied(double value) const;

  double low_;
  double high_;
  std::optional<Ticks> ticks_;
  Rational exact_low_;
  Rational exact_width_;
};

}  // namespace brokerage
