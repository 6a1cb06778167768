// The fast path of the brokers that search for the median, an epoch at a price.
#pragma once

#include <algorithm>
#include <cmath>

#include <brokerage/sim/engine/binomial.hpp>
#include <brokerage/sim/engine/stage.hpp>

namespace brokerage {

/// The lead is the number of ones minus the number of rounds at one price. rule.safe_rounds(lead, rounds) more rounds
/// surely do not end the epoch, so they and the next are one binomial.
template <class Rule, class Search>
void play_epochs(Rule rule, Search search, RunKey key, Ledger& ledger) {
  RandomStream random(key, Channel::fast_path);
  while (ledger.remaining() > 0) {
    const Quote quote = search.quote();
    Count lead = 0;
    Count rounds = 0;
    do {
      const Count more = std::min(rule.safe_rounds(lead, rounds) + 1, ledger.remaining() - rounds);
      lead += draw_binomial(random, 2 * more, quote.cdf) - more;
      rounds += more;
    } while (rounds < ledger.remaining() && !rule.ends_epoch(lead, rounds));
    ledger.add_each(rounds, quote.loss);
    search.move(lead < 0 ? 1 : -1);
  }
}

/// Beside an atom the epochs stay short, so their number grows almost as the horizon does.
inline double work_of_epochs(const Market& market, Count horizon, double work_a_round_beside_an_atom) {
  const auto rounds = static_cast<double>(horizon);
  return 300 +
         (market.shape().regularity == Regularity::general ? rounds * work_a_round_beside_an_atom : std::sqrt(rounds));
}

}  // namespace brokerage
