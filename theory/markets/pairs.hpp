// Probabilities of events about a price and two valuations, straight from their definition. No cdf is used, which
// makes this the independent side of the checks of Lemma 1 and Psi.
#pragma once

#include <functional>

#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/numbers/approximation.hpp>

namespace brokerage {

using PairEvent = std::function<bool(const Rational& first, const Rational& second)>;

/// For a mixture without Beta parts, and an event that depends only on how each valuation compares with the price.
Rational pair_probability(const Mixture& mixture, const Rational& price, const PairEvent& event);

/// E g(p, V1, V2).
Rational trade_probability_by_pairs(const Mixture& mixture, const Rational& price);

/// E g(p, V1, V2), as a double integral of the densities.
Approximation trade_probability_by_quadrature(const Beta& law, double price);

}  // namespace brokerage
