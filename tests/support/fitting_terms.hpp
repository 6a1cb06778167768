// The terms in which a broker can play, by its traits. With them the contract tests reach every broker.
#pragma once

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {

inline std::optional<Rational> tick_for(const BrokerSpec& broker) {
  return broker.traits.needs_ticks ? std::optional(fraction(1, 100)) : std::nullopt;
}

inline TradeRule rule_for(const BrokerSpec& broker) {
  return broker.traits.needs_roles ? TradeRule::fixed_roles : TradeRule::either_way;
}

/// A broker that needs roles gets a seller and a buyer from that market.
inline Experiment fitting_experiment(const BrokerSpec& broker, const std::string& market, Count horizon, Count runs) {
  const auto setting = parse_setting(broker.traits.needs_roles ? "roles(" + market + "; " + market + ")" : market);
  Experiment experiment = experiment_in(broker, setting, horizon, Units(0, 1, tick_for(broker)));
  experiment.runs = runs;
  return experiment;
}

}  // namespace brokerage
