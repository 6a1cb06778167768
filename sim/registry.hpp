#pragma once

#include <string_view>
#include <vector>

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/markets/market_spec.hpp>

namespace brokerage {

std::vector<Listing> list_brokers();

/// Every broker, with an example for its parameter. The contract tests play these.
std::vector<BrokerSpec> registered_brokers();

/// Those that play any market, for they need no ticks, roles or units. The checks play these.
std::vector<BrokerSpec> one_of_each_broker();

/// Reads "fem" or "fixed:1/3", in any case. An unknown name gets an InputError that lists the valid ones.
BrokerSpec parse_broker(std::string_view text);

}  // namespace brokerage
