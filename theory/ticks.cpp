#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage {
namespace {

constexpr double fifteen_digits = 5e-15;
constexpr double farthest_tick = 1e12;

Rational usable_step(Rational step) {
  if (step <= 0) throw InputError(fmt::format("the tick is {}; it must be above 0", step.str()));
  if (std::isinf(to_double(step))) throw InputError("the tick is too large; it must be below 1e308");
  if (std::isinf(to_double(1 / step))) throw InputError("the tick is too fine; it must be above 1e-308");
  if (std::isinf(to_double(Rational(numerator(step) * denominator(step)))))
    throw InputError("the tick has too many digits; give at most 150");
  return step;
}

}  // namespace

Ticks::Ticks(double low, double high, Rational step)
    : step_(usable_step(std::move(step))),
      exact_low_(shortest_decimal(low) / step_),
      exact_width_(shortest_decimal(high) / step_ - exact_low_),
      low_(to_double(exact_low_)),
      width_(to_double(exact_width_)),
      numerator_(to_double(Rational(numerator(step_)))),
      denominator_(to_double(Rational(denominator(step_)))) {
  const double top = low_ + width_;
  if (!(std::max(std::abs(low_), std::abs(top)) <= farthest_tick)) {
    throw InputError(
        fmt::format("the tick {} is too fine for the range {} to {}: no price may be over 1e12 ticks from 0",
                    to_double(step_), low, high));
  }
  offset_ = std::llround(std::ceil(low_ - reach_at(low_)));
  last_ = std::llround(std::floor(top + reach_at(top))) - offset_;
  if (last_ < 0) {
    throw InputError(fmt::format("no multiple of the tick {} lies in the range {} to {}", to_double(step_), low, high));
  }
}

// A price is worked out from the low end of the range, and so has that end's rounding too.
double Ticks::reach_at(double steps) const { return fifteen_digits * std::max(std::abs(steps), std::abs(low_)); }

Count Ticks::at_or_below(const Price& price) const {
  if (const ExactPrice* exact = price.exact()) {
    if (exact->value == 1) return last_;  // The top of the range may be a hair below the tick that it stands for.
    return std::clamp<Count>(floor_of(exact_low_ + exact_width_ * exact->value).convert_to<Count>() - offset_, 0,
                             last_);
  }
  const double steps = low_ + width_ * price.value();
  return std::clamp<Count>(static_cast<Count>(std::floor(steps + reach_at(steps))) - offset_, 0, last_);
}

Count Ticks::at_or_above(double value) const {
  const double steps = value * denominator_ / numerator_;
  return std::max<Count>(static_cast<Count>(std::ceil(steps - reach_at(steps))) - offset_, 0);
}

std::optional<Count> Ticks::tick_of(double value) const {
  const double steps = value * denominator_ / numerator_;
  const double nearest = std::round(steps);
  const double tick = nearest - static_cast<double>(offset_);
  const bool stands_for_it = std::abs(steps - nearest) <= reach_at(steps);
  if (!stands_for_it || tick < 0 || tick > static_cast<double>(last_)) return std::nullopt;
  return static_cast<Count>(tick);
}

Price Ticks::price(Count tick) const {
  if (exact_width_ == 0) return Price(ExactPrice{fraction(1, 2)});
  return Price(ExactPrice{std::clamp<Rational>((offset_ + tick - exact_low_) / exact_width_, 0, 1)});
}

double Ticks::value(Count tick) const {
  const double top = static_cast<double>(offset_ + tick) * numerator_;
  const bool rounds_once = std::abs(top) < 0x1p53 && denominator_ < 0x1p53;
  return rounds_once ? top / denominator_ : to_double(exact_value(tick));
}

std::pair<double, double> Ticks::shares_of(Count tick) const {
  if (width_ == 0) return {0, 1};
  const auto steps = static_cast<double>(offset_ + tick);
  return {(steps - reach_at(steps) - low_) / width_, (steps + reach_at(steps) - low_) / width_};
}

double Ticks::steps_at(double share) const {
  const double steps = low_ + width_ * share;
  const double nearest = std::round(steps);
  return std::abs(steps - nearest) <= reach_at(steps) ? nearest : steps;
}

Rational parse_tick(std::string_view text) {
  if (auto step = try_parse_rational(text); step && *step > 0) return *step;
  throw InputError(fmt::format("--tick is {}; it must be a decimal or a fraction above 0, such as 0.01", quote(text)));
}

}  // namespace brokerage
