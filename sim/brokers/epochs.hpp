// The fast path of the brokers that search for the median, an epoch at a price.
#pragma once

#include <algorithm>
#include <cmath>

#include <brokerage/sim/engine/binomial.hpp>
#include <brokerage/sim/engine/stage.hpp>
#include <brokerage/theory/rules/lead.hpp>

namespace brokerage {

/// In so many rounds the lead stays within `room` of where it is, but for a chance of 2 exp(-64), or 3e-28. Hoeffding's
/// maximal inequality gives that for the largest n with n |drift| + 8 √n <= room.
inline Count rounds_within_room(Count room, double drift) {
  if (room <= 64) return room;
  const auto size = static_cast<double>(room);
  const double root = size / (4 + std::sqrt(16 + std::abs(drift) * size));
  return std::max(room, static_cast<Count>(std::min(root * root, 1e18)));
}

/// The lead is the number of ones minus the number of rounds at one price. rule.safe_rounds(lead, rounds) more rounds
/// surely do not end the epoch, so they and the next are one binomial. No border ever narrows, so the epoch also goes
/// on for as long as the lead moves by no more than that number: a leap covers those rounds.
template <class Rule, class Search>
void play_epochs(Rule rule, Search search, RunKey key, Ledger& ledger, bool leaps = false) {
  RandomStream random(key, Channel::fast_path);
  while (ledger.remaining() > 0) {
    const Quote quote = search.quote();
    Count lead = 0;
    Count rounds = 0;
    do {
      const Count safe = std::max<Count>(rule.safe_rounds(lead, rounds), 0);  // A faulty rule must not hang a run.
      const Count stride = leaps ? rounds_within_room(safe, 2 * quote.cdf - 1) : safe;
      const Count more = std::min(stride + 1, ledger.remaining() - rounds);
      lead += draw_binomial(random, 2 * more, quote.cdf) - more;
      rounds += more;
    } while (rounds < ledger.remaining() && !rule.ends_epoch(lead, rounds));
    ledger.add_each(rounds, quote.loss);
    search.move(-side_of_lead(lead));
  }
}

/// Beside an atom the epochs stay short, so their number grows almost as the horizon does.
inline double work_of_epochs(const Market& market, Count horizon, double work_a_round_beside_an_atom) {
  const auto rounds = static_cast<double>(horizon);
  return 300 +
         (market.shape().regularity == Regularity::general ? rounds * work_a_round_beside_an_atom : std::sqrt(rounds));
}

/// The same on a stage. With leaps, an epoch takes only about ln T strides.
inline double work_on_stage(const Stage& stage, Count horizon, double work_a_round_beside_an_atom) {
  const double work = work_of_epochs(stage.market, horizon, work_a_round_beside_an_atom);
  if (!stage.leaps || stage.market.shape().regularity == Regularity::general) return work;
  return std::min(work, 300 + 5 * std::pow(std::log(horizon), 2));
}

}  // namespace brokerage
