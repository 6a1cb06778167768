#include <fmt/format.h>

#include <brokerage/lowerbounds/reduction.hpp>
#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/sim/needle.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {

Count deepest_needle(const BrokerSpec& broker) {
  return broker.traits.precision == Precision::exact ? max_needle_depth : double_depth;
}

NeedleResult needle_against(const BrokerSpec& broker, const NeedleRequest& request) {
  const auto* make = std::get_if<BrokerFactory<TwoBits>>(&broker.factory);
  if (make == nullptr) {
    throw InputError(
        fmt::format("broker {} has full feedback and sees any needle at once; name a 2-bit broker, such as mbs",
                    quote(broker.name)));
  }
  const Count horizon = require_in_range(request.horizon, "the horizon",
                                         {1, std::min(needle_max_horizon, broker.traits.longest_horizon)});
  const Count depth = require_in_range(request.depth.value_or(std::min(horizon, deepest_needle(broker))),
                                       fmt::format("the depth for {}", broker.name), {0, deepest_needle(broker)});
  RandomStream coins({request.seed, 0}, Channel::broker);
  const HostileNeedle hostile = build_hostile_needle(*(*make)({horizon, coins}), broker.name, depth, horizon);
  const Estimate run = simulate({broker, parse_market(hostile.spec()), horizon, 1, request.seed, /*stepwise=*/true});
  return {hostile.spec(), depth, hostile.misses, run.regret()};
}

}  // namespace brokerage
