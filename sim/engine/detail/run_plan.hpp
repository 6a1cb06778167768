// The parts of simulate(), for what watches its runs or shares them out.
#pragma once

#include <brokerage/sim/engine.hpp>
#include <brokerage/theory/detail/trading_terms.hpp>

namespace brokerage {

TradingTerms terms_of(const Experiment& experiment);

/// The market, if the experiment keeps to the paper's model, for which the bounds, exact methods and fast paths are.
const Market* papers_market(const Experiment& experiment);

/// An experiment that has been validated, as the engine plays it.
struct RunPlan {
  /// Throws an InputError if the runs cannot be played.
  explicit RunPlan(const Experiment& experiment);

  std::shared_ptr<const Setting> setting;
  TradingTerms terms;
  BrokerSpec broker;           ///< Fitted to the terms.
  std::optional<Stage> stage;  ///< In the paper's model.
  Path path;                   ///< The quickest that the experiment allows. It needs nothing of this object.
};

/// Plays so many runs on the path, in parallel.
Estimate mean_of_runs(const Path& path, Count horizon, Count runs, std::uint64_t seed, const Execution& execution);

}  // namespace brokerage
