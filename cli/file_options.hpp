// The options that say how to read a file of valuations, for `replay` and for the market file:PATH.
#pragma once

#include <set>

#include <brokerage/cli/command.hpp>
#include <brokerage/sim/input/open_setting.hpp>

namespace brokerage::cli {

/// The command's own options, followed by these, `but` for the flags that mean nothing or something else to it.
std::vector<Option> with_file_options(std::vector<Option> options, const std::set<std::string>& but = {});

ReadOptions read_options_of(const Arguments& arguments, const std::set<std::string>& but = {});

/// The file of --trace, which must not be one of the command's inputs.
std::filesystem::path trace_path(const Arguments& arguments, const std::vector<std::filesystem::path>& inputs);

Json read_json(const ReadSummary& read);
std::string read_text(const ReadSummary& read);

/// Adds the notices of a market file:PATH, and what was read from it.
Outcome with_what_was_read(Outcome outcome, const OpenedSetting& opened);

/// The market or setting named by that option. File options are refused unless it has a file:PATH.
OpenedSetting market_of(const Arguments& arguments, const std::string& option = "--market");

}  // namespace brokerage::cli
