// What the checks of several claims use. With it come the claim language, the paper's bounds, and the exact numbers
// and markets, which nearly every check needs.
#pragma once

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/claims/claim.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/pairs.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>
#include <brokerage/theory/numbers/solvers.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

inline double real(Count n) { return static_cast<double>(n); }
inline double as_double(const Interval& x) { return x.convert_to<double>(); }
inline Count whole_above(const Interval& x) { return ceil(upper(x)).convert_to<Count>(); }
inline Count whole_below(const Interval& x) { return floor(lower(x)).convert_to<Count>(); }
inline int ones_in(TwoBits bits) { return static_cast<int>(bits.first) + static_cast<int>(bits.second); }

/// The divergence of a coin with the chance x from one with the chance q.
template <class Number>
Number kl(const Number& x, const Number& q) {
  using std::log;
  return (x > 0 ? x * log(x / q) : Number(0)) + (x < 1 ? (1 - x) * log((1 - x) / (1 - q)) : Number(0));
}

/// E G(p), without a cdf.
inline Rational reward_by_pairs(const Market& market, const Rational& p) {
  return trade_probability_by_pairs(market.distribution().mixture(), p);
}

/// The chance of the union of two events into which the proof of Lemma 1 splits a trade.
inline Rational chance_of_split(const Market& market, const Rational& p) {
  const auto either = [&](const Rational& v, const Rational& w) { return (v <= p && p < w) || (w <= p && p <= v); };
  return pair_probability(market.distribution().mixture(), p, either);
}

/// The ticks i/N, or none if N is 0.
inline Units with_ticks(Count n) { return n > 0 ? Units(0, 1, fraction(1, n)) : Units(); }

using SettingPointer = std::shared_ptr<const Setting>;

inline Grid<SettingPointer> settings(const std::vector<std::string>& specs) {
  return computed_grid([&] {
    Grid<SettingPointer> grid = {{join(specs, ", ")}};
    for (const auto& spec : specs) grid.add(spec, parse_setting(spec));
    return grid;
  });
}

/// Gives a broker what its feedback shows of a round.
inline void reveal(FullFeedbackBroker& broker, double /*price*/, Valuations pair) { broker.observe(pair); }
inline void reveal(TwoBitBroker& broker, double price, Valuations pair) {
  broker.observe(two_bits(price, pair.first, pair.second));
}

/// What a full-feedback broker posts after these valuations, two in each round.
inline Price price_after(const LentBroker& lent, const std::vector<double>& seen, RandomSource& coins) {
  const auto broker = lent.start<Valuations>(std::ssize(seen) / 2 + 1, coins);
  for (std::size_t i = 0; i < seen.size(); i += 2) {
    broker->post();
    broker->observe({seen[i], seen[i + 1]});
  }
  return broker->post();
}

/// Whether it posts defined(the valuations so far) in each round of a run on valuations from draw().
template <class Draw, class Defined>
Comparison posts_as_defined(const LentBroker& lent, Count horizon, RandomSource& coins, const Draw& draw,
                            const Defined& defined) {
  const auto broker = lent.start<Valuations>(horizon, coins);
  Comparison worst = not_applicable();
  for (std::vector<double> seen; std::ssize(seen) < 2 * horizon;) {
    worst += equal(rational_of(broker->post()), Rational(defined(seen)));
    seen.insert(seen.end(), {draw(), draw()});
    broker->observe({seen.end()[-2], seen.back()});
  }
  return worst;
}

}  // namespace brokerage
