#pragma once

#include <brokerage/sim/brokers/fixed.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

/// Posts one price for ever, given in the user's units. Until it is told others, the range is 0 to 1.
inline BrokerSpec fixed_at(std::string name, const Rational& value) {
  const auto in_units = [value](const Units& units) {
    return make_broker_spec<Fixed>("", units.exact_share_of(value, "the price of fixed-at"));
  };
  BrokerSpec spec = make_broker_spec<Fixed>(std::move(name), value);
  spec.traits.in_units = in_units;
  return spec;
}

}  // namespace brokerage
