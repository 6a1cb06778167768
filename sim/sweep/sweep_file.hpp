#pragma once

#include <filesystem>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

constexpr Count max_sweep_cells = 100'000;

/// Of brackets within brackets, and of the parts of a dotted key.
constexpr Count max_sweep_nesting = 16;

/// One [[experiment]] of a sweep file: its cells by broker, then market, then horizon.
struct SweepGrid {
  std::string name;
  std::vector<Experiment> cells = {};
  std::vector<std::string> notices = {};  ///< From reading its files.
  std::vector<ReadSummary> read = {};
};

/// Reads and checks the whole file. A mistake gets an InputError that starts with "FILE:LINE:".
/// `reading` serves the markets file:PATH, as far as their experiment does not say otherwise.
std::vector<SweepGrid> read_sweep_file(const std::filesystem::path& path, const ReadOptions& reading = {});

/// The same, with a tick for the experiments that give none.
std::vector<SweepGrid> read_sweep_file_on_ticks(const std::filesystem::path& path, const ReadOptions& reading,
                                                const std::optional<Rational>& tick);

}  // namespace brokerage
