// The tables of a live broker's file, and their checksums. docs/live.md describes the format.
#pragma once

#include <brokerage/sim/live/detail/database.hpp>
#include <brokerage/sim/live/detail/live_ledger.hpp>

namespace brokerage {

constexpr Count live_file_format = 2;

struct FiledSettings {
  std::string broker;
  LiveSettings live;
  std::string version;  ///< Of the program that started the file.
  Count checksum;
};

/// Makes the tables in an empty file, within a transaction.
FiledSettings write_settings(const Database& database, const LiveLedger& ledger);

/// Refuses a file that is foreign or damaged, or that this version cannot play.
FiledSettings read_settings(const Database& database);

/// The rows from some round on.
struct FiledRounds {
  std::vector<LiveRound> finished = {};
  std::optional<double> next_price = {};  ///< With features, it is absent until the round to come has them.
  std::vector<double> next_features = {};
  Count checksums = 0;  ///< The sum of those of the finished ones.
};

FiledRounds read_rounds(const Database& database, const FiledSettings& settings, Count first);

/// Replaces the rows from this round on by the ledger's, within a transaction, and brings format 1 up to date. It gives
/// the sum of the checksums of the finished ones.
Count write_rounds_from(Count first, const Database& database, const FiledSettings& settings, LiveLedger& ledger);

/// That sum for the rounds before this one. It tells a history from any other.
Count checksums_before(Count round, const Database& database);

}  // namespace brokerage
