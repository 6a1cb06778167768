#include <array>
#include <bit>
#include <cmath>
#include <map>

#include <fast_float/fast_float.h>
#include <fmt/format.h>
#include <zlib.h>

#include <brokerage/sim/detail/run_options.hpp>
#include <brokerage/sim/live/detail/live_format.hpp>
#include <brokerage/sim/output/manifest.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

constexpr Count live_application_id = 0x62726b72;  // "brkr"

// Format 1 ends here, and format 2 adds the column marks.
constexpr std::string_view table_of_rounds =
    "CREATE TABLE rounds (round INTEGER PRIMARY KEY, price REAL, first REAL, second REAL, features TEXT, "
    "checksum INTEGER";
constexpr int marks_column = 6;
constexpr std::string_view table_of_settings =
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID";

using NamedSettings = std::map<std::string, std::string>;

// SQLite notices damage to its own structure, but not to a value.
Count checksum_after(Count before, std::string_view bytes) {
  return static_cast<Count>(crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

Count checksum_of(const NamedSettings& settings) {
  std::string lines;
  for (const auto& [name, value] : settings) lines += fmt::format("{}={}\n", name, value);
  return checksum_after(0, lines);
}

/// A row of the table of rounds. The last is the round to come, which has no feedback yet.
struct FiledRow {
  Count round;
  std::optional<double> price;
  std::optional<Valuations> feedback;
  std::string features;
  Count marks;

  [[nodiscard]] Count checksum(Count of_settings) const {
    std::string bytes;
    const auto append = [&](double number) {
      const auto bits = std::bit_cast<std::uint64_t>(number + 0.0);  // SQLite drops the sign of -0.
      for (unsigned shift = 0; shift < 64; shift += 8) bytes += static_cast<char>(bits >> shift);
    };
    append(static_cast<double>(round));
    if (price) append(*price);
    if (feedback) {
      append(feedback->first);
      append(feedback->second);
    }
    return checksum_after(of_settings, bytes + features + (marks != 0 ? fmt::format(";{}", marks) : ""));
  }
};

std::vector<double> features_kept_as(std::string_view text) {
  std::vector<double> features;
  if (text.empty()) return features;
  for (const std::string_view part : split(text, ','))
    fast_float::from_chars(part.data(), part.data() + part.size(), features.emplace_back(NAN));
  return features;
}

// The file writes two options in its own way: --roles as roles=fixed, and all features under one name.
NamedSettings named_settings(const LiveLedger& live) {
  NamedSettings named = {{"broker", live.broker().name}, {"version", version()}};
  for (const auto& [name, texts] : RunOptions::of(live.settings()).typed(Front::live))
    named[name == "feature" ? "features" : name] = name == "roles" ? "fixed" : join(texts, ";");
  return named;
}

LiveSettings live_settings_of(const NamedSettings& named) {
  TypedOptions typed;
  for (const auto& [name, value] : named) {
    for (const std::string_view text : split(value, ';'))
      typed[name == "features" ? "feature" : name].emplace_back(name == "roles" && text == "fixed" ? "true" : text);
  }
  RunOptions options;
  options.set(Front::live, typed, "");
  return options.live();
}

void require_live_format(const Database& database) {
  const std::string header = database.header();
  const auto number_at = [&](std::size_t offset) {
    Count number = 0;
    for (const char byte : header.substr(offset, 4)) number = 256 * number + static_cast<unsigned char>(byte);
    return number;
  };
  // An SQL dump has neither number. It has the definitions of the tables, which come back on the first page.
  const bool restored =
      number_at(68) == 0 && number_at(60) == 0 && database.header(65536).find(table_of_rounds) != std::string::npos;
  if (!header.starts_with("SQLite format 3") || (!restored && number_at(68) != live_application_id))
    throw InputError(fmt::format("{} is not the file of a live broker; `brokerage start` makes one", database.name()));
  if (!restored && (number_at(60) < 1 || number_at(60) > live_file_format)) {
    throw InputError(fmt::format("{} has format {}, and brokerage {} reads up to format {}; use a later version",
                                 database.name(), number_at(60), version(), live_file_format));
  }
  Statement check(database, "PRAGMA quick_check(1)");
  if (!check.next() || check.text(0) != "ok") database.reject_as_damaged("it fails SQLite's check of its pages");
}

void bring_format_up_to_date(const Database& database) {
  const auto columns = [&] {
    Statement row(database, "SELECT * FROM rounds LIMIT 1");
    row.next();  // Only now has SQLite seen a change by another process.
    return row.columns();
  };
  if (columns() == marks_column) database.execute("ALTER TABLE rounds ADD COLUMN marks INTEGER");
  database.execute(
      fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", live_application_id, live_file_format));
}

}  // namespace

FiledSettings write_settings(const Database& database, const LiveLedger& ledger) {
  NamedSettings named = named_settings(ledger);
  const Count checksum = checksum_of(named);
  named["checksum"] = std::to_string(checksum);
  database.execute(fmt::format("{}; {})", table_of_settings, table_of_rounds));
  for (const auto& [name, value] : named) Statement(database, "INSERT INTO settings VALUES (?, ?)", name, value).next();
  return {ledger.broker().name, ledger.settings(), version(), checksum};
}

FiledSettings read_settings(const Database& database) {
  require_live_format(database);
  NamedSettings named;
  for (Statement row(database, "SELECT name, value FROM settings"); row.next();) named[row.text(0)] = row.text(1);
  const auto take = [&](const char* name) {
    auto found = named.extract(name);
    return found ? std::optional(found.mapped()) : std::nullopt;
  };
  const auto recorded = take("checksum");
  const Count checksum = checksum_of(named);
  if (recorded != std::to_string(checksum)) database.reject_as_damaged("the settings do not match their checksum");
  FiledSettings settings = {take("broker").value_or(""), {}, take("version").value_or(""), checksum};
  try {
    settings.live = live_settings_of(named);
    parse_broker(settings.broker);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} was started by brokerage {}, and {} cannot play it: {}", database.name(),
                                 printable(settings.version), version(), error.what()));
  }
  return settings;
}

FiledRounds read_rounds(const Database& database, const FiledSettings& settings, Count first) {
  FiledRounds filed;
  Statement rows(database, "SELECT * FROM rounds WHERE round >= ? ORDER BY round", first);
  for (Count round = first;; ++round) {
    const auto reject = [&](std::string_view fault) {
      database.reject_as_damaged(fmt::format("round {} {}", round, fault));
    };
    if (!rows.next() || rows.whole(0) != round) reject("is missing");
    FiledRow row = {
        round, rows.number(1), {}, rows.text(4), rows.columns() > marks_column ? rows.whole(marks_column) : 0};
    if (const auto told = rows.number(2)) row.feedback = Valuations{*told, rows.number(3).value_or(NAN)};
    if (rows.whole(5) != row.checksum(settings.checksum)) reject("does not match its checksum");
    std::vector<double> features = features_kept_as(row.features);
    if (!row.price && (row.feedback || settings.live.features.empty())) reject("has no price");
    if (features.size() != (row.price ? settings.live.features.size() : 0)) reject("lacks its features");
    if (!row.feedback) {
      if (rows.next()) reject("has no feedback, but is not the last");
      filed.next_price = row.price;
      filed.next_features = std::move(features);
      return filed;
    }
    filed.finished.push_back({row.price.value(), *row.feedback, std::move(features), static_cast<unsigned>(row.marks)});
    filed.checksums += rows.whole(5);
  }
}

Count write_rounds_from(Count first, const Database& database, const FiledSettings& settings, LiveLedger& ledger) {
  bring_format_up_to_date(database);
  Statement(database, "DELETE FROM rounds WHERE round >= ?", first).next();
  const auto insert = [&](Count round, std::optional<double> price, std::optional<Valuations> feedback, Count marks) {
    const FiledRow row = {round, price, feedback, fmt::format("{}", fmt::join(ledger.features_of(round), ",")), marks};
    const Count checksum = row.checksum(settings.checksum);
    Statement(database,
              "INSERT INTO rounds (round, price, first, second, features, checksum, marks) VALUES (?, ?, ?, ?, "
              "nullif(?, ''), ?, nullif(?, 0))",
              round, price, feedback ? std::optional(feedback->first) : std::nullopt,
              feedback ? std::optional(feedback->second) : std::nullopt, row.features, checksum, marks)
        .next();
    return checksum;
  };
  Count checksums = 0;
  for (Count round = first; round < ledger.round(); ++round) {
    const LiveRound finished = ledger.at(round);
    checksums += insert(round, finished.price, finished.feedback, finished.marks);
  }
  insert(ledger.round(), ledger.awaits_features() ? std::nullopt : std::optional(ledger.price()), std::nullopt, 0);
  return checksums;
}

Count checksums_before(Count round, const Database& database) {
  Statement sum(database, "SELECT sum(checksum) FROM rounds WHERE round < ?", round);
  return sum.next() ? sum.whole(0) : 0;
}

}  // namespace brokerage
