// The parts of Theorem 3's checks. L = ln(2/delta), and Delta = |1/2 - F(Q)|.
#pragma once

#include <brokerage/theory/checks/good_event.hpp>
#include <brokerage/theory/claims/claim.hpp>

namespace brokerage::theorem_3 {

inline const Rational half = fraction(1, 2);

Grid<Market> piecewise_uniform();

/// The ideal search Q*_1, ..., Q*_count, which stays put once it has met a median.
std::vector<Rational> ideal_prices(const Market& market, Count count);

/// The proof's m: the median that the ideal search meets, or else the only one.
Rational median_of(const Market& market);

/// tau-sharp = ceil(log2(MT)).
Count sharp_epoch(const Rational& lipschitz, Count horizon);

/// The law of a whole run of the real broker.
struct RunLaw {
  Count horizon;
  Market market;
  Comparison follows_algorithm_2 = not_applicable();
  Rational regret = 0;
  Rational good_regret = 0;  ///< The mean of the regret times the indicator of the good event.
  Rational bad_chance = 0;
  Rational wrong_or_late_chance = 0;  ///< That an epoch turns the wrong way, or takes more than 2L/Delta^2 bits.
};

/// At short horizons over every sequence of bits, and at longer ones over every state of Algorithm 2.
Grid<RunLaw> run_laws(const CheckContext& context);

/// That the rule which the broker shares with the computed regret is the printed test.
void check_rule(Claim& claim);

/// That the broker `mbs` is Algorithm 2, and that `exact` and `simulate` give its regret.
void check_broker(Claim& claim, const CheckContext& context, const Grid<RunLaw>& laws);

/// That the bits may be taken from one stack for each price, and that a price may be frozen given the past.
void check_coupling(Claim& claim, const CheckContext& context);

void check_good_event(Claim& claim, const Grid<RunLaw>& laws);
void check_regret_chain(Claim& claim, const CheckContext& context, const Grid<RunLaw>& laws);

}  // namespace brokerage::theorem_3
