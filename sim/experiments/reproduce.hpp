#pragma once

#include <brokerage/sim/experiments/table1/measure.hpp>
#include <brokerage/sim/output/files.hpp>

namespace brokerage {

struct Reproduction {
  std::vector<CellResult> cells;
  std::vector<OutputFile> files;  ///< The manifest is last: written in this order, it marks a whole set.
};

/// The estimated_work() of all that reproduce() hands to its runner.
double work_of_reproduction();

/// Computes Table 1 and the data behind every figure.
Reproduction reproduce(std::uint64_t seed, const BatchRunner& run);

}  // namespace brokerage
