// What the commands of a live broker print.
#pragma once

#include <brokerage/cli/command.hpp>
#include <brokerage/sim/live/detail/live_file.hpp>

namespace brokerage::cli {

/// A price has every digit that it needs to be read back as itself.
Outcome quoted(const LiveLedger& ledger, double price, bool is_probe, std::span<const double> features);

/// The round to come and its price, with which every command ends.
Outcome next_price_of(const LiveFile& file);

/// Puts so many recorded rounds before that: in words if it is one, and else counted.
void add_echo(Outcome& outcome, LiveLedger& ledger, Count first, Count count);

/// The settings, and how it is going.
Outcome status_of(const LiveFile& file);

/// A row for each of these outcomes of status_of(), whose JSON names its file.
std::string status_table(const std::vector<Outcome>& statuses);

}  // namespace brokerage::cli
