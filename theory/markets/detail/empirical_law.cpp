#include <algorithm>
#include <array>
#include <charconv>

#include <fmt/format.h>

#include <brokerage/theory/markets/detail/empirical_law.hpp>
#include <brokerage/theory/messages/error.hpp>

namespace brokerage {
namespace {

/// The shortest decimal of a double, as digits * 10^exponent.
struct DecimalParts {
  Count digits = 0;
  int exponent = 0;

  explicit DecimalParts(double x) {
    std::array<char, 32> text{};
    char* end = std::to_chars(text.data(), text.data() + text.size(), x, std::chars_format::scientific).ptr;
    char* e = std::find(text.data(), end, 'e');
    std::from_chars(e + (e[1] == '+' ? 2 : 1), end, exponent);
    if (char* point = std::find(text.data(), e, '.'); point != e) {
      e = std::copy(point + 1, e, point);
      exponent -= static_cast<int>(e - point);
    }
    std::from_chars(text.data(), e, digits);
  }

  /// In units of 10^unit, which must divide it.
  void write(mpz_ptr whole, int unit) const {
    mpz_ui_pow_ui(whole, 10, exponent - unit);
    mpz_mul_si(whole, whole, digits);
  }
};

/// The double nearest to (x - low)/(high - low), for each x. Reducing these fractions would take most of the time, and
/// rounding does not need it.
std::vector<double> rounded_shares(const std::vector<double>& values) {
  const DecimalParts low(values.front());
  const DecimalParts high(values.back());
  BigInt origin;
  Rational share;
  mpz_ptr top = mpq_numref(share.backend().data());
  mpz_ptr bottom = mpq_denref(share.backend().data());
  std::vector<double> shares;
  shares.reserve(values.size());
  for (const double value : values) {
    const DecimalParts x(value);
    const int unit = std::min({x.exponent, low.exponent, high.exponent});
    low.write(origin.backend().data(), unit);
    x.write(top, unit);
    high.write(bottom, unit);
    mpz_sub(top, top, origin.backend().data());
    mpz_sub(bottom, bottom, origin.backend().data());
    shares.push_back(mpz_sizeinbase(bottom, 2) <= 53 ? mpz_get_d(top) / mpz_get_d(bottom) : to_double(share));
  }
  return shares;
}

/// For 0 <= part <= whole.
double rounded_ratio(Count part, Count whole) {
  return whole <= Count{1} << 53 ? static_cast<double>(part) / static_cast<double>(whole)
                                 : to_double(fraction(part, whole));
}

}  // namespace

EmpiricalLaw::EmpiricalLaw(std::vector<double> values, double low, double high) {
  if (low == high) {
    values.assign(values.size(), 0.5);
    low = 0;
    high = 1;
  }
  if (!std::is_sorted(values.begin(), values.end())) std::sort(values.begin(), values.end());
  if (values.empty() || values.front() < low || values.back() > high)
    throw InputError("an empirical law needs at least one value, and all within its range");
  const auto reach = [&](double value, Count before) {
    if (!values_.empty() && values_.back() == value) return;
    values_.push_back(value);
    before_.push_back(before);
  };
  reach(low, 0);
  for (Count i = 0; i < std::ssize(values); ++i) reach(values[i], i);
  reach(high, std::ssize(values));
  before_.push_back(std::ssize(values));
  places_ = rounded_shares(values_);
  low_ = shortest_decimal(low);
  width_ = shortest_decimal(high) - low_;
  for (std::size_t knot = 1; knot < knots(); ++knot) {
    if (failing_pairs(knot) < failing_pairs(best_knot_)) best_knot_ = knot;
  }
}

Rational EmpiricalLaw::place(std::size_t knot) const { return (shortest_decimal(values_[knot]) - low_) / width_; }

double EmpiricalLaw::mass_before(std::size_t knot) const { return rounded_ratio(before_[knot], before_.back()); }

Count EmpiricalLaw::failing_pairs(std::size_t knot) const {
  const Count after = before_.back() - before_[knot + 1];
  return before_[knot] * before_[knot] + after * after;
}

double EmpiricalLaw::loss(std::size_t knot) const {
  return rounded_ratio(failing_pairs(knot) - failing_pairs(best_knot_), before_.back() * before_.back());
}

// Rounding keeps the order, so only the knots that round as the price does need their rationals.
Split EmpiricalLaw::split(const Rational& price) const {
  if (price < 0 || price > 1) {
    throw InputError(fmt::format("the price is {}; it must lie in [0, 1]", to_double(price)));
  }
  const auto [first, last] = std::equal_range(places_.begin(), places_.end(), to_double(price));
  const auto next = std::partition_point(
      first, last, [&](const double& rounded) { return place(&rounded - places_.data()) < price; });
  const std::size_t knot = next - places_.begin();
  const Count reached = before_[next != last && place(knot) == price ? knot + 1 : knot];
  const Count size = before_.back();
  return {fraction(before_[knot], size), fraction(reached - before_[knot], size), fraction(size - reached, size)};
}

Mixture EmpiricalLaw::mixture() const {
  Mixture law;
  law.atoms.reserve(knots());
  for (std::size_t knot = 0; knot < knots(); ++knot) {
    if (has_atom(knot)) law.atoms.push_back({place(knot), fraction(before_[knot + 1] - before_[knot], before_.back())});
  }
  return law;
}

std::string EmpiricalLaw::identity() const {
  std::string bytes(reinterpret_cast<const char*>(values_.data()), values_.size() * sizeof(double));
  bytes.append(reinterpret_cast<const char*>(before_.data()), before_.size() * sizeof(Count));
  return bytes;
}

}  // namespace brokerage
