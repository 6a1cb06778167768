// The parts of Theorem 2's checks. Round t follows n = 2(t - 1) valuations; S of their coins are heads.
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::theorem_2 {

inline const Rational half = fraction(1, 2);

inline Grid<Rational> tilts() { return fractions("ε", 0, 1, 10); }
inline Grid<Rational> places() { return fractions("x", 0, 1, 48); }
inline Grid<Count> rounds() { return listed("t", {13, 14, 20, 40}); }

/// The tilts, and how their valuations are built from coins.
void check_family(Claim& claim);

/// That the Bayes regrets which the product computes are those of the posterior rule.
void check_bayes_regret(Claim& claim);

/// From the worst case over all brokers down to the posterior variance of the coins' bias.
void check_bayesian_argument(Claim& claim);

/// From that variance down to c1 ln T.
void check_algebraic_links(Claim& claim);

/// c1 ln T, from the terms of the chain.
Interval last_line(Count horizon);

}  // namespace brokerage::theorem_2
