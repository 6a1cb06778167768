// Private to this layer: the two halves of simulate(), for what watches its runs.
#pragma once

#include <brokerage/sim/engine.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

inline Units units_of(const Experiment& experiment) { return experiment.units ? *experiment.units : Units(); }

/// The market, if the experiment keeps to the paper's model, for which the bounds, exact methods and fast paths are.
const Market* papers_market(const Experiment& experiment);

/// How the experiment's runs are played. Throws an InputError if they cannot be.
Path validated_path(const Experiment& experiment);

/// Plays the experiment's runs on the path, in parallel.
Estimate mean_of_runs(const Path& path, const Experiment& experiment, const Execution& execution);

}  // namespace brokerage
