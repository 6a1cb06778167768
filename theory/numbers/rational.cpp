#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <mpfr.h>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {
namespace {

constexpr int max_decimal_exponent = 5000;

bool is_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

/// Removes a leading sign and returns it as +1 or -1.
int take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative ? -1 : 1;
}

std::optional<Rational> parse_decimal(std::string_view text) {
  const int sign = take_sign(text);
  Count exponent = 0;
  if (const auto e = text.find_first_of("eE"); e != std::string_view::npos) {
    auto tail = text.substr(e + 1);
    const Count exponent_sign = take_sign(tail);
    if (!is_digits(tail) || tail.size() > 9) return std::nullopt;
    exponent = exponent_sign * std::stoi(std::string(tail));
    if (std::abs(exponent) > max_decimal_exponent) return std::nullopt;
    text = text.substr(0, e);
  }
  std::string digits(text);
  if (const auto point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<Count>(digits.size() - point);
  }
  if (!is_digits(digits)) return std::nullopt;
  BigInt mantissa;
  mpz_set_str(mantissa.backend().data(), digits.c_str(), 10);  // Boost would read a leading 0 as octal.
  return sign * Rational(mantissa) * power(10, exponent);
}

}  // namespace

std::optional<Rational> try_parse_rational(std::string_view text) {
  const auto parts = split(text, '/');
  auto top = parse_decimal(parts.front());
  if (parts.size() == 1) return top;
  const auto bottom = parse_decimal(parts.back());
  if (parts.size() > 2 || !top || !bottom || *bottom == 0) return std::nullopt;
  return *top / *bottom;
}

Rational parse_rational(std::string_view text, std::string_view what) {
  if (auto value = try_parse_rational(text)) return *value;
  throw InputError(fmt::format("{} is {}; it must be a decimal or a fraction, such as 0.3 or 1/3", what, quote(text)));
}

Rational parse_rational(std::string_view text, std::string_view what, const Rational& min, const Rational& max) {
  if (auto value = try_parse_rational(text); value && min <= *value && *value <= max) return *value;
  throw InputError(fmt::format("{} is {}; it must be a decimal or a fraction from {} to {}", what, quote(text),
                               min.str(), max.str()));
}

Rational fraction(Count numerator, Count denominator) { return Rational(numerator) / denominator; }

Rational power_of_two(Count exponent) {
  const Rational size(BigInt(1) << std::abs(exponent));
  return exponent < 0 ? 1 / size : size;
}

Rational power(const Rational& base, Count exponent) {
  Rational result;
  const auto size = static_cast<unsigned long>(std::abs(exponent));
  mpz_pow_ui(mpq_numref(result.backend().data()), mpq_numref(base.backend().data()), size);
  mpz_pow_ui(mpq_denref(result.backend().data()), mpq_denref(base.backend().data()), size);
  return exponent < 0 ? 1 / result : result;
}

BigInt floor_of(const Rational& x) {
  BigInt result;
  mpz_fdiv_q(result.backend().data(), mpq_numref(x.backend().data()), mpq_denref(x.backend().data()));
  return result;
}

Rational shortest_decimal(double x) { return parse_decimal(fmt::format("{}", x)).value(); }

double to_double(const Rational& x) {
  MPFR_DECL_INIT(rounded, 53);
  mpfr_set_q(rounded, x.backend().data(), MPFR_RNDN);
  return mpfr_get_d(rounded, MPFR_RNDN);
}

double log2_of(const Rational& x) {
  MPFR_DECL_INIT(result, 128);
  mpfr_set_q(result, x.backend().data(), MPFR_RNDN);
  mpfr_log2(result, result, MPFR_RNDN);
  return mpfr_get_d(result, MPFR_RNDN);
}

}  // namespace brokerage
