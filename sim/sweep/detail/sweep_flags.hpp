#pragma once

#include <brokerage/sim/detail/run_options.hpp>
#include <brokerage/sim/sweep/sweep_file.hpp>

namespace brokerage {

/// read_sweep_file(), with the options of a run that the command's flags give. A key of the file wins, with a notice.
std::vector<SweepGrid> read_sweep_file_with(const std::filesystem::path& path, const ReadOptions& reading,
                                            const TypedOptions& flags);

}  // namespace brokerage
