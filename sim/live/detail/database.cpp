#include <algorithm>
#include <system_error>
#include <thread>
#include <utility>

#include <fmt/format.h>
#include <sqlite3.h>

#include <brokerage/sim/live/detail/database.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

constexpr int seconds_of_patience = 60;

}  // namespace

bool Database::Watch::goes_on(bool urgently) {
  try {
    if (heed && !thrown) heed(urgently);
  } catch (...) {
    thrown = std::current_exception();
  }
  return !thrown;
}

bool Database::Watch::waits_on(int attempts) {
  const auto now = std::chrono::steady_clock::now();
  if (attempts == 0) waits_since = now;
  std::this_thread::sleep_for(std::chrono::milliseconds(std::min(attempts + 1, 50)));
  return goes_on(true) && now - waits_since < std::chrono::seconds(seconds_of_patience);
}

Database::Database(const std::filesystem::path& path, Heed heed)
    : name_(quote(path.string())),
      watch_(std::make_unique<Watch>(Watch{std::move(heed)})),
      handle_(nullptr, sqlite3_close) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error))
    throw InputError(fmt::format("cannot open {}: {}", name_, error ? error.message() : "it is not a regular file"));
  sqlite3* opened = nullptr;
  // To SQLite, a relative name such as :memory: or file:x would mean something else.
  const int status = sqlite3_open_v2(std::filesystem::absolute(path).c_str(), &opened,
                                     SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(opened);
  check(status);
  const auto wait = [](void* watch, int attempts) { return static_cast<Watch*>(watch)->waits_on(attempts) ? 1 : 0; };
  const auto stop = [](void* watch) { return static_cast<Watch*>(watch)->goes_on(false) ? 0 : 1; };
  sqlite3_busy_handler(opened, wait, watch_.get());
  sqlite3_progress_handler(opened, 100, stop, watch_.get());  // About every tenth row.
  for (const int code_in_the_file : {SQLITE_DBCONFIG_ENABLE_TRIGGER, SQLITE_DBCONFIG_ENABLE_VIEW})
    check(sqlite3_db_config(opened, code_in_the_file, 0, nullptr));
}

// Through SQLite's own descriptor: closing another one would drop every lock that this process has on the file.
std::string Database::header(std::size_t size) const {
  sqlite3_file* file = nullptr;
  check(sqlite3_file_control(handle_.get(), "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file)));
  std::string bytes(size, '\0');
  const int status = file->pMethods->xRead(file, bytes.data(), static_cast<int>(bytes.size()), 0);
  if (status != SQLITE_IOERR_SHORT_READ) check(status);
  return bytes;
}

bool Database::has_moved() const {
  int moved = 0;
  sqlite3_file_control(handle_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved != 0;
}

std::string Database::stamp() const {
  std::error_code ignored;
  const auto written = std::filesystem::last_write_time(sqlite3_db_filename(handle_.get(), "main"), ignored);
  return header() + std::to_string(static_cast<Count>(written.time_since_epoch().count()));
}

void Database::forget_pages() const { check(sqlite3_db_release_memory(handle_.get())); }

void Database::execute(const std::string& sql) const {
  check(sqlite3_exec(handle_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

void Database::reject_as_damaged(std::string_view cause) const {
  throw InputError(fmt::format("{} is damaged: {}; it is left as it is", name_, printable(cause)));
}

void Database::reject_as_replaced() const {
  throw InputError(
      fmt::format("{} has been moved or replaced since it was opened, perhaps by a backup; open it again", name_));
}

void Database::check(int status) const {
  if (watch_->thrown) std::rethrow_exception(std::exchange(watch_->thrown, nullptr));
  switch (status & 0xff) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
      return;
    case SQLITE_NOMEM:
      throw std::bad_alloc();
    case SQLITE_ERROR:  // Such as a missing table.
    case SQLITE_CONSTRAINT:
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      reject_as_damaged(sqlite3_errmsg(handle_.get()));
    case SQLITE_BUSY:
      throw InputError(
          fmt::format("another process has kept {} locked for {} s; try again", name_, seconds_of_patience));
    case SQLITE_READONLY:
      throw InputError(fmt::format("cannot write {}: it or its folder is read-only, or it has been moved", name_));
    default:
      const int error = sqlite3_system_errno(handle_.get());
      throw InputError(fmt::format("cannot use {}: {}{}", name_, sqlite3_errstr(status),
                                   error != 0 ? " (" + std::generic_category().message(error) + ")" : ""));
  }
}

void Statement::prepare(std::string_view sql) {
  sqlite3_stmt* prepared = nullptr;
  database_.check(
      sqlite3_prepare_v2(database_.handle_.get(), sql.data(), static_cast<int>(sql.size()), &prepared, nullptr));
  handle_ = {prepared, sqlite3_finalize};
}

void Statement::bind(int place, Count value) { database_.check(sqlite3_bind_int64(handle_.get(), place, value)); }

void Statement::bind(int place, double value) { database_.check(sqlite3_bind_double(handle_.get(), place, value)); }

void Statement::bind(int place, std::optional<double> value) {
  if (value) bind(place, *value);  // Or else it stays null.
}

void Statement::bind(int place, const std::string& value) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the macro is SQLite's.
  database_.check(sqlite3_bind_text(handle_.get(), place, value.c_str(), -1, SQLITE_TRANSIENT));
}

bool Statement::next() {
  const int status = sqlite3_step(handle_.get());
  database_.check(status);
  return status == SQLITE_ROW;
}

int Statement::columns() const { return sqlite3_column_count(handle_.get()); }

Count Statement::whole(int column) const { return sqlite3_column_int64(handle_.get(), column); }

std::optional<double> Statement::number(int column) const {
  if (sqlite3_column_type(handle_.get(), column) != SQLITE_FLOAT) return std::nullopt;
  return sqlite3_column_double(handle_.get(), column);
}

std::string Statement::text(int column) const {
  const unsigned char* bytes = sqlite3_column_text(handle_.get(), column);
  return {bytes, bytes + sqlite3_column_bytes(handle_.get(), column)};
}

// A commit is the removal of the journal, and only EXTRA waits until that has reached the disk.
Transaction::Transaction(const Database& database) : database_(database) {
  database.execute("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; BEGIN IMMEDIATE");
}

void Transaction::commit() const {
  if (const Heed& heed = database_.watch_->heed) heed(true);
  database_.execute("COMMIT");
}

Transaction::~Transaction() {
  sqlite3* handle = database_.handle_.get();
  if (sqlite3_get_autocommit(handle) == 0) sqlite3_exec(handle, "ROLLBACK", nullptr, nullptr, nullptr);
}

}  // namespace brokerage
