#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// Throws an InputError if the broker computes in doubles and the market is finer than they are.
void require_resolved(const BrokerSpec& broker, const Market& market);

/// Throws an InputError if doubles are too coarse for this broker on this market.
Stage set_stage(const BrokerSpec& broker, const Market& market, Count horizon);

/// Throws an InputError if the horizon is too long for the broker to play round by round.
void require_playable_stepwise(const BrokerSpec& broker, Count horizon);

/// Plays one run round by round, as the paper describes it.
void play_stepwise(const BrokerSpec& broker, const Stage& stage, RunKey key, Ledger& ledger);

}  // namespace brokerage
