#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// R_T without sampling. Throws an InputError that points to `simulate` where there is no exact method, or where it
/// would take more than about a minute.
Approximation exact_regret(const BrokerSpec& broker, const Market& market, Count horizon);

}  // namespace brokerage
