// The needle adversary of Theorems 4 and 7, against any 2-bit broker.
#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// The adversary plays every round.
constexpr Count needle_max_horizon = 100'000'000;

Count deepest_needle(const BrokerSpec& broker);

struct NeedleRequest {
  Count horizon;
  std::optional<Count> depth = {};  ///< By default the horizon, or deepest_needle() if that is less.
  std::uint64_t seed = 1;           ///< Fixes the broker's coins.
};

struct NeedleResult {
  std::string market;
  Count depth;
  Count misses;   ///< The rounds before the broker first posts inside the needle.
  double regret;  ///< Of the run on that market with the same seed.
};

NeedleResult needle_against(const BrokerSpec& broker, const NeedleRequest& request);

}  // namespace brokerage
