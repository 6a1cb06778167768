// The parts of Theorem 3's checks. L = ln(2/delta), and Delta = |1/2 - F(Q)|.
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>
#include <brokerage/theory/checks/good_event.hpp>

namespace brokerage::theorem_3 {

inline const Rational half = fraction(1, 2);

inline Grid<Market> piecewise_uniform() {
  return markets({"uniform", "tilt:0", "tilt:0.3", "uniform:0,0.9", "uniform:0.3,0.301", "needle:4,11",
                  "needle:30,357913942", "0.5*uniform:0,0.1+0.5*uniform:0.3,0.35",
                  "0.45*uniform:0,0.1+0.55*uniform:0.6,1"});
}

/// The ideal search Q*_1, ..., Q*_count, which stays put once it has met a median.
inline std::vector<Rational> ideal_prices(const Market& market, Count count) {
  std::vector<Rational> prices = {half};
  for (Count tau = 1; tau < count; ++tau) {
    prices.push_back(prices.back() + sign(half - market.distribution().cdf(prices.back())) * power_of_two(-tau - 1));
  }
  return prices;
}

/// The proof's m: the median that the ideal search meets, or else the only one.
inline Rational median_of(const Market& market) {
  const Rational deep = ideal_prices(market, 100).back();
  return market.distribution().cdf(deep) == half ? deep : market.distribution().quantile(half);
}

/// tau-sharp = ceil(log2(MT)).
inline Count sharp_epoch(const Rational& lipschitz, Count horizon) {
  Count exponent = 0;
  while (power_of_two(exponent) < lipschitz * horizon) ++exponent;
  return exponent;
}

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

void check_good_event(Claim& claim);
void check_rescue(Claim& claim, const Grid<RunLaw>& laws);
void check_regret_chain(Claim& claim, const CheckContext& context, const Grid<RunLaw>& laws);

}  // namespace brokerage::theorem_3
