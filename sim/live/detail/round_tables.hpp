// A live broker's rounds in a table: read for a step or a history, and written for a trace or an undo.
#pragma once

#include <brokerage/sim/input/read_options.hpp>
#include <brokerage/sim/live/detail/steps.hpp>

namespace brokerage {

/// Decoded, with the name that messages give it.
struct TableText {
  std::string text;
  std::string name;
};

TableText read_table_text(const std::string& path, const ReadOptions& options);

/// The columns first and second, or seller and buyer; and price, batch and the features, where the table has them.
LiveStep read_step(const LiveLedger& ledger, const TableText& table, ReadOptions options);

/// The same, with prices. But if the options pick columns, they hold valuations, which are paired as in a replay.
LiveStep read_history(const LiveLedger& ledger, const TableText& table, ReadOptions options);

/// round, price, first, second, the features, and batch. A name that is taken is changed.
std::vector<std::string> trace_columns(const LiveSettings& settings);

/// Gives the lines of a CSV file of all rounds, which read_history() reads back.
void write_trace(const LiveLedger& ledger, const std::function<void(const std::string& line)>& write);

/// The same for the rounds that were just undone, for read_step(). With roles it has the columns seller and buyer.
std::string table_of_undone(const LiveLedger& ledger, const Undone& undone);

}  // namespace brokerage
