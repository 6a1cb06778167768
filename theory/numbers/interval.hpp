// Outward-rounded intervals (MPFI). The true value of an expression always lies inside its interval.
#pragma once

#include <boost/multiprecision/mpfi.hpp>

#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

using Interval =
    boost::multiprecision::number<boost::multiprecision::mpfi_float_backend<40>, boost::multiprecision::et_off>;

inline Interval enclose(const Rational& x) {
  Interval result;
  mpfi_set_q(result.backend().data(), x.backend().data());
  return result;
}

}  // namespace brokerage
