#include <fmt/format.h>

#include <brokerage/sim/engine/stepwise.hpp>
#include <brokerage/sim/exact.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

Approximation exact_regret(const BrokerSpec& broker, const Market& market, Count horizon) {
  require_in_range(horizon, "the horizon", {1, max_horizon});
  if (broker.traits.in_units) return exact_regret(fitted_to(broker, Units()), market, horizon);
  if (!broker.traits.exact_regret) {
    throw InputError(
        fmt::format("no exact method is known for broker {}; use `brokerage simulate`", quote(broker.name)));
  }
  require_resolved(broker, market);
  return broker.traits.exact_regret(market, horizon);
}

}  // namespace brokerage
