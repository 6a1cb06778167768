#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {
namespace {

/// The nearest decimal with 13 digits at this size, if doubles can find it in one rounding.
std::optional<double> short_decimal_near(double value, double size) {
  static constexpr auto powers_of_ten = [] {
    std::array<double, 23> powers = {1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
  }();
  const double decimals = 12 - std::floor(std::log10(size));
  if (!(decimals >= 0 && decimals < powers_of_ten.size())) return std::nullopt;
  const double scale = powers_of_ten[static_cast<std::size_t>(decimals)];
  return std::round(value * scale) / scale + 0.0;  // Never -0.
}

}  // namespace

Units::Units(double low, double high, const std::optional<Rational>& tick) : low_(low), high_(high) {
  if (!(low <= high) || !std::isfinite(high - low))
    throw InputError(fmt::format("the range is {} to {}; it must be finite, with the lower end first", low, high));
  if (tick) {  // An end that stands for a tick becomes that tick.
    ticks_.emplace(low, high, *tick);
    low_ = snapped(low);
    high_ = snapped(high);
    ticks_.emplace(low_, high_, *tick);
  }
  exact_low_ = shortest_decimal(low_);
  exact_width_ = shortest_decimal(high_) - exact_low_;
}

double Units::snapped(double value) const {
  const auto tick = ticks_ ? ticks_->tick_of(value) : std::nullopt;
  return tick ? ticks_->value(*tick) : value;
}

Rational Units::exact_share_of(const Rational& value, std::string_view what) const {
  if (value < exact_low_ || value > exact_low_ + exact_width_) {
    throw InputError(fmt::format("{} is {}; it must lie in the range {} to {}", what, to_double(value), low_, high_));
  }
  return exact_width_ == 0 ? fraction(1, 2) : (value - exact_low_) / exact_width_;
}

// Rescaling a value there and back rounds it four times.
double Units::tidied(double value) const {
  const double size = std::max(std::abs(value), std::abs(low_));
  const auto decimal = short_decimal_near(value, size);
  return decimal && std::abs(*decimal - value) <= 0x1p-50 * size ? *decimal : value;
}

double Units::value_of(const Price& price, const KnownValuation& known) const {
  if (const ExactPrice* share = price.exact()) {
    const Rational exact = exact_value_of(share->value);
    const double nearest = to_double(exact);
    if (short_decimal_near(nearest, std::abs(nearest)) != nearest) return nearest;
    const int side = exact.compare(shortest_decimal(nearest));
    return side == 0 ? nearest : std::nextafter(nearest, side * HUGE_VAL);
  }
  const auto of_end = [&](double share) {
    const auto valuation = known ? known(share) : std::nullopt;
    return valuation ? *valuation : std::clamp(tidied(low_ + (high_ - low_) * share), low_, high_);
  };
  const double lower = of_end(price.ends().first);
  if (!price.is_midpoint()) return lower;
  const double upper = std::max(lower, of_end(price.ends().second));
  return std::clamp(tidied(lower / 2 + upper / 2), lower, upper);
}

}  // namespace brokerage
