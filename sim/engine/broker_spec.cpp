#include <fmt/format.h>

#include <brokerage/sim/detail/default_brokers.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

BrokerSpec fitted_to(const BrokerSpec& broker, const Units& units, TradeRule rule) {
  if (broker.traits.needs_roles && rule != TradeRule::fixed_roles) {
    throw InputError(
        fmt::format("broker {} needs a seller and a buyer; use the market 'roles(SELLER; BUYER)', or --seller and "
                    "--buyer in a replay, or --roles in a live run. {}",
                    quote(broker.name), or_the_default_for(broker)));
  }
  if (broker.traits.needs_ticks && units.ticks() == nullptr) {
    throw InputError(fmt::format("broker {} needs the step between prices; give --tick STEP, such as --tick 0.01. {}",
                                 quote(broker.name), or_the_default_for(broker)));
  }
  if (!broker.traits.in_units) return broker;
  BrokerSpec fitted = broker.traits.in_units(units);
  fitted.name = broker.name;
  return fitted;
}

}  // namespace brokerage
