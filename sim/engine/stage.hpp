#pragma once

#include <functional>

#include <brokerage/sim/engine/ledger.hpp>
#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/theory/market.hpp>

namespace brokerage {

/// A market, as one broker meets it.
struct Stage {
  Market opening;            ///< Prices the opening rounds.
  Market market;             ///< Draws the valuations and prices all later rounds. Zoomed for a scale-free broker.
  bool leaps = false;        ///< A path may keep only the mean of the losses: see Experiment::leaps.
  Count opening_rounds = 1;  ///< Those for which the first price stands.
};

/// A way to play whole runs of one broker on one stage.
struct Path {
  std::function<void(RunKey, Ledger&)> play;  ///< Called from several threads at once.
  double
      work;  ///< Of one run, in rounds played one by one. A rough guess, for progress bars and for sharing out cells.
};

}  // namespace brokerage
