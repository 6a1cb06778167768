// Exact laws of counts.
#pragma once

#include <functional>
#include <vector>

#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

Rational binomial_coefficient(Count n, Count k);

/// H_n = 1 + 1/2 + ... + 1/n.
Rational harmonic_number(Count n);

/// E f(S) for S ~ Binomial(n, p).
Rational binomial_expectation(Count n, const Rational& p, const std::function<Rational(Count)>& f);

using Counts = std::vector<Count>;

/// Calls visit(counts, probability) for each outcome of Multinomial(n, masses).
void for_each_multinomial(Count n, const std::vector<Rational>& masses,
                          const std::function<void(const Counts&, const Rational&)>& visit);

/// E f(counts) for counts ~ Multinomial(n, masses).
Rational multinomial_expectation(Count n, const std::vector<Rational>& masses,
                                 const std::function<Rational(const Counts&)>& f);

/// Calls visit(sequence) for each sequence of `length` numbers from 0 to `symbols` - 1.
void for_each_sequence(Count length, Count symbols, const std::function<void(const Counts&)>& visit);

/// The integral of x^a (1 - x)^b from 0 to `high`, by expanding the polynomial.
Rational incomplete_beta_integral(Count a, Count b, const Rational& high = 1);

inline Rational indicator(bool event) { return event ? 1 : 0; }

template <class Number>
Number square(const Number& x) {
  return x * x;
}

}  // namespace brokerage
