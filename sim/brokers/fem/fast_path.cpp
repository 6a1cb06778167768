#include <cmath>

#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/sim/brokers/fem/central_draws.hpp>
#include <brokerage/sim/brokers/fem/midpoint_loss.hpp>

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
