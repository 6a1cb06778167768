// No broker has code to save itself. A copy, a pickle and a file all restore one by playing its rounds again.
#pragma once

#include <functional>

#include <brokerage/sim/live.hpp>

namespace brokerage {

/// Plays as much of a round as was kept, with a bit as 0 or 1. It gives the broker's price, unless the round still
/// lacks its features.
std::optional<double> play_again(LiveBroker& live, std::span<const double> features,
                                 std::optional<Valuations> feedback);

/// Each round's features as doubles, and then its feedback as doubles or as bytes of 0 and 1.
std::string packed_history(const LiveBroker& live);

/// On a new broker with the same settings. `heed` is called now and then, and may throw.
void play_packed_history(LiveBroker& live, std::string_view history, const std::function<void()>& heed = {});

}  // namespace brokerage
