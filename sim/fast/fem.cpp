#include <cmath>

#include <brokerage/sim/fast/central_draws.hpp>
#include <brokerage/sim/fast/midpoint_loss.hpp>
#include <brokerage/sim/fast/paths.hpp>

namespace brokerage {

// The quantile function keeps the order, so the central valuations come from the central draws.
std::optional<Path> fem_fast_path(const Stage& stage, Count horizon) {
  const auto play = [opening = stage.opening.quote(0.5).loss, loss = MidpointLoss(stage.market)](RunKey key,
                                                                                                 Ledger& ledger) {
    ledger.add(1, opening);
    CentralDraws central(key, std::cref(loss), {});
    ledger.add_all([&](Count rounds) { return central.play(rounds); });
  };
  const auto rounds = static_cast<double>(horizon);
  return Path{play, rounds / 25 + 20 * std::sqrt(rounds)};
}

}  // namespace brokerage
