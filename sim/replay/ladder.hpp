#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include <brokerage/sim/input/read_options.hpp>
#include <brokerage/theory/numbers/rational.hpp>
#include <brokerage/theory/price.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

/// The distinct values of a file in increasing order: its rungs.
///
/// Whether a price trades depends only on its position among them, which is a whole number: 2i + 1 on rung i, and 2i
/// just below it. Doubles find the position where they surely can, and rationals elsewhere, so rounding never decides.
class Ladder {
 public:
  using Position = std::uint32_t;

  /// The values lie in the range.
  Ladder(const std::vector<double>& values, PriceRange range);

  /// Of each value, in their order.
  [[nodiscard]] const std::vector<Position>& positions() const { return positions_; }

  [[nodiscard]] std::size_t rungs() const { return values_.size(); }
  [[nodiscard]] double value(std::size_t rung) const { return values_[rung]; }

  /// The valuation that a broker is shown: in [0, 1], and different for different rungs.
  [[nodiscard]] double scaled(std::size_t rung) const { return scaled_[rung]; }

  Position position_of(const Price& price);

  /// Of a price in the units of the values.
  [[nodiscard]] Position position_of_value(double value) const;

  /// As Units::value_of() gives it.
  double in_file_units(const Price& price);

 private:
  void scale(PriceRange range);
  [[nodiscard]] std::size_t rungs_below(double scaled) const;
  [[nodiscard]] std::optional<std::size_t> rung_meant_by(double price) const;
  Rational exactly_scaled(std::size_t rung);
  Rational meaning_of(const Price& price);

  std::vector<Position> positions_;
  std::vector<double> values_;
  std::vector<double> scaled_;
  Units units_;
  Rational low_;
  Rational width_;
  double slack_ = 0;  ///< No scaled value, and no price as a double, is further than this from its exact one.
  std::unordered_map<std::size_t, Rational> recently_scaled_;
};

}  // namespace brokerage
