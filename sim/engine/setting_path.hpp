#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/setting.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

/// The one way to play any setting, with or without ticks. In a steady setting a HoldingBroker takes the rounds at one
/// price as binomials, unless the play is `stepwise`. Throws an InputError if the broker cannot play the setting.
Path setting_path(const BrokerSpec& broker, const std::shared_ptr<const Setting>& setting, const Units& units,
                  Count horizon, bool stepwise);

/// One run of that path, on rounds that the setting has started. Unless `holds`, each is begun and then quoted once.
void play_rounds(const BrokerSpec& broker, const Setting& setting, const Ticks* ticks, Rounds& rounds, RunKey key,
                 Ledger& ledger, bool holds = false);

}  // namespace brokerage
