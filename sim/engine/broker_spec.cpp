#include <fmt/format.h>

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

BrokerSpec fitted_to(const BrokerSpec& broker, const Units& units) {
  if (broker.traits.needs_ticks && units.ticks() == nullptr) {
    throw InputError(fmt::format("broker {} needs the step between prices; give --tick STEP, such as --tick 0.01",
                                 quote(broker.name)));
  }
  if (!broker.traits.in_units) return broker;
  BrokerSpec fitted = broker.traits.in_units(units);
  fitted.name = broker.name;
  return fitted;
}

}  // namespace brokerage
