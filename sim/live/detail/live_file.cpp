#include <array>
#include <bit>
#include <cerrno>
#include <cmath>
#include <map>

#include <fast_float/fast_float.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <brokerage/sim/detail/run_options.hpp>
#include <brokerage/sim/live/detail/history.hpp>
#include <brokerage/sim/live/detail/live_file.hpp>
#include <brokerage/sim/output/manifest.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

constexpr Count live_application_id = 0x62726b72;  // "brkr"

// The last row is the round to come, which has no feedback yet. With features, it has no price until it has those.
constexpr std::string_view table_of_rounds =
    "CREATE TABLE rounds (round INTEGER PRIMARY KEY, price REAL, first REAL, second REAL, features TEXT, "
    "checksum INTEGER)";
constexpr std::string_view table_of_settings =
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID";

using NamedSettings = std::map<std::string, std::string>;

// SQLite notices damage to its own structure, but not to a value.
Count checksum_of(const NamedSettings& settings) {
  std::string lines;
  for (const auto& [name, value] : settings) lines += fmt::format("{}={}\n", name, value);
  return static_cast<Count>(crc32_z(0, reinterpret_cast<const Bytef*>(lines.data()), lines.size()));
}

Count checksum_of(Count of_settings, Count round, std::optional<double> price, const std::string& features = "",
                  std::optional<Valuations> feedback = {}) {
  const Valuations seen = feedback.value_or(Valuations{0, 0});
  std::array<Bytef, 32> bytes{};
  std::size_t place = 0;
  for (const double number : {static_cast<double>(round), price.value_or(0), seen.first, seen.second}) {
    const auto bits = std::bit_cast<std::uint64_t>(number + 0.0);  // SQLite drops the sign of -0.
    for (unsigned shift = 0; shift < 64; shift += 8) bytes[place++] = static_cast<Bytef>(bits >> shift);
  }
  const std::size_t of_price = price ? 16 : 8;
  const auto of_numbers = crc32_z(of_settings, bytes.data(), feedback ? 32 : of_price);
  return static_cast<Count>(crc32_z(of_numbers, reinterpret_cast<const Bytef*>(features.data()), features.size()));
}

/// The features of the round to come, as the file keeps them.
std::string kept_features(const LiveBroker& live) {
  return fmt::format("{}", fmt::join(live.features_of(live.round()), ","));
}

std::vector<double> features_kept_as(std::string_view text) {
  std::vector<double> features;
  if (text.empty()) return features;
  for (const std::string_view part : split(text, ','))
    fast_float::from_chars(part.data(), part.data() + part.size(), features.emplace_back(NAN));
  return features;
}

std::optional<double> price_if_known(LiveBroker& live) {
  return live.awaits_features() ? std::nullopt : std::optional(live.post());
}

// Format 1 writes two options in its own way: --roles as roles=fixed, and all features under one name.
NamedSettings named_settings(const LiveBroker& live) {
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

void open_round(const Database& database, Count of_settings, Count round, std::optional<double> price) {
  Statement(database, "INSERT INTO rounds (round, price, checksum) VALUES (?, ?, ?)", round, price,
            checksum_of(of_settings, round, price))
      .next();
}

void create_empty_file(const std::filesystem::path& path) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) {
    throw InputError(
        errno == EEXIST
            ? fmt::format("{} exists already; a broker starts in a new file", quote(path.string()))
            : fmt::format("cannot write {}: {}", quote(path.string()), std::generic_category().message(errno)));
  }
  ::close(descriptor);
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
  if (!restored && number_at(60) != live_file_format) {
    throw InputError(fmt::format("{} has format {}, and brokerage {} reads format {}; use a later version",
                                 database.name(), number_at(60), version(), live_file_format));
  }
  Statement check(database, "PRAGMA quick_check(1)");
  if (!check.next() || check.text(0) != "ok") database.reject_as_damaged("it fails SQLite's check of its pages");
}

}  // namespace

LiveFile LiveFile::start(const std::filesystem::path& path, std::string_view broker, const LiveSettings& settings,
                         const Heed& heed) {
  LiveBroker live(parse_broker(broker), settings);
  const auto price = price_if_known(live);
  NamedSettings named = named_settings(live);
  const Count checksum = checksum_of(named);
  named["checksum"] = std::to_string(checksum);
  create_empty_file(path);
  try {
    const Database database(path, heed);
    const Transaction transaction(database);
    database.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; {}; {}", live_application_id,
                                 live_file_format, table_of_settings, table_of_rounds));
    for (const auto& [name, value] : named)
      Statement(database, "INSERT INTO settings VALUES (?, ?)", name, value).next();
    open_round(database, checksum, 1, price);
    transaction.commit();
  } catch (...) {
    ::unlink(path.c_str());
    throw;
  }
  return LiveFile(path, heed);
}

LiveFile::Settings LiveFile::settings_in(const Database& database) {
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
  Settings settings = {take("broker").value_or(""), {}, take("version").value_or(""), checksum};
  try {
    settings.live = live_settings_of(named);
    parse_broker(settings.broker);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} was started by brokerage {}, and {} cannot play it: {}", database.name(),
                                 printable(settings.version), version(), error.what()));
  }
  return settings;
}

LiveFile::LiveFile(const std::filesystem::path& path, Heed heed)
    : database_(path, std::move(heed)),
      settings_(settings_in(database_)),
      broker_(parse_broker(settings_.broker), settings_.live) {
  refresh();
}

void LiveFile::take_in(double price, std::string_view features, std::optional<Valuations> feedback) {
  const Count taken = round();
  const double own = play_again(broker_, features_kept_as(features), feedback).value();
  price_ = feedback ? std::nullopt : std::optional(price);
  if (difference_ || own == price) return;
  difference_ =
      fmt::format("{} has the price {} in round {}, where brokerage {} would have posted {} ({} started the file)",
                  database_.name(), price, taken, version(), own, printable(settings_.version));
}

void LiveFile::require_same_history() {
  if (database_.has_moved()) database_.reject_as_replaced();
  std::string stamp = database_.stamp();
  if (stamp == stamp_) return;
  database_.forget_pages();
  Statement sum(database_,
                "SELECT (SELECT value FROM settings WHERE name = 'checksum') + coalesce(sum(checksum), 0) "
                "FROM rounds WHERE round < ?",
                recorded_round_);
  if (!sum.next() || sum.whole(0) != settings_.checksum + checksums_) database_.reject_as_replaced();
  stamp_ = std::move(stamp);
}

void LiveFile::forget_unrecorded() {
  const bool has_unrecorded_features = !price_ && !broker_.features_of(round()).empty();
  if (round() != recorded_round_ || has_unrecorded_features) {
    price_.reset();
    broker_ = LiveBroker(broker_.broker(), settings_.live);
    recorded_round_ = 1;
    checksums_ = 0;
  }
}

void LiveFile::refresh() {
  require_same_history();
  forget_unrecorded();
  Statement row(database_,
                "SELECT round, price, first, second, checksum, features FROM rounds WHERE round >= ? ORDER BY round",
                round());
  const auto reject = [&](std::string_view fault) {
    database_.reject_as_damaged(fmt::format("round {} {}", round(), fault));
  };
  for (;; ++recorded_round_) {
    if (!row.next() || row.whole(0) != round()) reject("is missing");
    const auto price = row.number(1);
    const std::string features = row.text(5);
    const auto first = row.number(2);
    const auto seen = first ? std::optional(Valuations{*first, row.number(3).value_or(NAN)}) : std::nullopt;
    if (row.whole(4) != checksum_of(settings_.checksum, round(), price, features, seen)) {
      reject(
          !price || broker_.awaits_features() || price == broker_.post()
              ? "does not match its checksum"
              : fmt::format("does not match its checksum, and has the price {} where this version would have posted {}",
                            *price, broker_.post()));
    }
    if (price_ && features != kept_features(broker_)) database_.reject_as_replaced();
    if (!price && (seen || !broker_.awaits_features())) reject("has no price");
    if (price && features.empty() && broker_.awaits_features()) reject("has no features");
    if (price) take_in(*price, features, seen);
    if (!seen) break;
    checksums_ += row.whole(4);
  }
  if (row.next()) reject("has no feedback, but is not the last");
}

Rational LiveFile::exact_price() {
  return broker_.post() == price() ? broker_.post_exactly() : shortest_decimal(price());
}

void LiveFile::require_playable() const {
  if (!difference_ || broker_.broker().has_full_feedback()) return;
  throw InputError(*difference_ +
                   "; the history is kept, but its answers fit only its own prices, so go on with the version that "
                   "posted them, or start a new file");
}

bool LiveFile::see(std::span<const double> features, std::optional<Count> round) {
  const Transaction transaction(database_);
  refresh();
  const Count open = broker_.round();
  if (round && *round != open)
    throw InputError(fmt::format("--round is {}, but the round to come is {}", *round, open));
  if (price_) {
    confirm(features);
    return false;
  }
  require_playable();
  broker_.see(features);
  const std::string kept = kept_features(broker_);
  Statement(database_, "UPDATE rounds SET price = ?, features = ?, checksum = ? WHERE round = ?", broker_.post(), kept,
            checksum_of(settings_.checksum, open, broker_.post(), kept), open)
      .next();
  transaction.commit();
  stamp_ = database_.stamp();
  price_ = broker_.post();
  return true;
}

void LiveFile::confirm(std::span<const double> features) {
  price();
  broker_.see(features);
}

bool LiveFile::step(const LiveFeedback& feedback, std::optional<Count> round) {
  const Transaction transaction(database_);
  refresh();
  if (!is_new_round(broker_, feedback, round)) return false;
  record(feedback, transaction);
  return true;
}

void LiveFile::answer(const LiveFeedback& feedback, Count asked) {
  const Transaction transaction(database_);
  refresh();
  if (round() != asked) {
    throw InputError(
        fmt::format("round {} of {} has been recorded by someone else meanwhile; ask for the price of round {}", asked,
                    database_.name(), round()));
  }
  record(feedback, transaction);
}

void LiveFile::record(const LiveFeedback& feedback, const Transaction& transaction) {
  const Count open = round();
  require_playable();
  const std::string features = kept_features(broker_);
  tell(broker_, feedback);
  const Valuations seen = numbers_of(feedback);
  const Count checksum = checksum_of(settings_.checksum, open, price_, features, seen);
  Statement(database_, "UPDATE rounds SET first = ?, second = ?, checksum = ? WHERE round = ?", seen.first, seen.second,
            checksum, open)
      .next();
  open_round(database_, settings_.checksum, open + 1, price_if_known(broker_));
  transaction.commit();
  ++recorded_round_;
  checksums_ += checksum;
  stamp_ = database_.stamp();
  price_ = price_if_known(broker_);
}

// In batches, for a slow reader of the trace must not keep the file locked.
void LiveFile::trace(const std::function<void(Count, double, Valuations)>& each) const {
  for (Count next = 1; next < round();) {
    std::vector<double> prices;
    for (Statement row(database_, "SELECT price FROM rounds WHERE round >= ? AND round < ? ORDER BY round LIMIT 65536",
                       next, round());
         row.next();)
      prices.push_back(row.number(0).value_or(NAN));
    if (prices.empty()) database_.reject_as_damaged(fmt::format("round {} is missing", next));
    for (const double price : prices) {
      each(next, price, broker_.feedback_of(next));
      ++next;
    }
  }
}

}  // namespace brokerage
