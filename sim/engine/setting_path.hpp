#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/setting.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

/// The one way to play any setting, with or without ticks. In a steady setting a HoldingBroker takes the rounds at one
/// price as binomials, unless the play is `stepwise`. Throws an InputError if the broker cannot play the setting.
Path setting_path(const BrokerSpec& broker, const std::shared_ptr<const Setting>& setting, const Units& units,
                  Count horizon, bool stepwise);

}  // namespace brokerage
