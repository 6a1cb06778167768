// The options that say how to read a file of valuations, for `replay` and for the market file:PATH.
#pragma once

#include <brokerage/cli/command.hpp>
#include <brokerage/sim/input/open_setting.hpp>

namespace brokerage::cli {

/// The command's own options, followed by these.
std::vector<Option> with_file_options(std::vector<Option> options);

ReadOptions read_options_of(const Arguments& arguments);

/// The file of --trace, which must not be one of the command's inputs.
std::filesystem::path trace_path(const Arguments& arguments, const std::vector<std::filesystem::path>& inputs);

Json read_json(const ReadSummary& read);
std::string read_text(const ReadSummary& read);

/// Adds the notices of a market file:PATH, and what was read from it.
Outcome with_what_was_read(Outcome outcome, const OpenedSetting& opened);

/// The market or setting named by that option. File options are refused unless it has a file:PATH.
OpenedSetting market_of(const Arguments& arguments, const std::string& option = "--market");

/// The first line of a trace. A feature whose name is taken gets the word "feature" before it.
std::string trace_header(std::vector<std::string> columns, const std::vector<std::string>& features);

}  // namespace brokerage::cli
