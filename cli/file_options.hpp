// The options that say how to read a file of valuations, for `replay` and for the market file:PATH.
#pragma once

#include <brokerage/cli/command.hpp>
#include <brokerage/sim/input/file_market.hpp>

namespace brokerage::cli {

/// The command's own options, followed by these.
std::vector<Option> with_file_options(std::vector<Option> options);

ReadOptions read_options_of(const Arguments& arguments);

Json read_json(const ReadSummary& read);
std::string read_text(const ReadSummary& read);

/// Adds the notices of a market file:PATH, and what was read from it.
Outcome with_what_was_read(Outcome outcome, const OpenedMarket& opened);

/// The market named by that option. File options beside any other market than file:PATH are refused.
OpenedMarket market_of(const Arguments& arguments, const std::string& option = "--market");

}  // namespace brokerage::cli
