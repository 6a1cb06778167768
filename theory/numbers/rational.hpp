// Exact numbers. This header is slow to compile: the interfaces of brokers, markets and the engine do without it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <boost/multiprecision/gmp.hpp>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

using BigInt = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;

/// What a Price holds when a double will not do.
struct ExactPrice {
  Rational value;
};

class Price;

/// The price, with its doubles taken at face value.
Rational rational_of(const Price& price);

/// Reads a decimal ("0.3", "1e-6") or a fraction ("1/3") without rounding.
std::optional<Rational> try_parse_rational(std::string_view text);

/// As above, but throws an InputError that names `what`.
Rational parse_rational(std::string_view text, std::string_view what);
Rational parse_rational(std::string_view text, std::string_view what, const Rational& min, const Rational& max);

Rational fraction(Count numerator, Count denominator);
Rational power_of_two(Count exponent);
Rational power(const Rational& base, Count exponent);
BigInt floor_of(const Rational& x);

/// The shortest decimal that rounds to x: 1/10 for 0.1. Needs a finite x.
Rational shortest_decimal(double x);

/// The nearest double.
double to_double(const Rational& x);

/// Finite even where x itself overflows a double. Needs x > 0.
double log2_of(const Rational& x);

}  // namespace brokerage
