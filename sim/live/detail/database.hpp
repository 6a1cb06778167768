// The little of SQLite that a live file needs. Every failure is an InputError that names the file and the cause.
#pragma once

#include <chrono>
#include <exception>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <brokerage/theory/numbers/count.hpp>

struct sqlite3;
struct sqlite3_stmt;

namespace brokerage {

/// Lets the caller end a long call, by throwing. It is called very often during work. It is called `urgently` while a
/// lock is awaited, and just before a commit.
using Heed = std::function<void(bool urgently)>;

class Database {
 public:
  /// The file must exist. Nothing is read or written until the first statement.
  explicit Database(const std::filesystem::path& path, Heed heed);

  /// The file's first bytes, with zeros past its end. Unlike a statement, this never recovers a journal.
  [[nodiscard]] std::string header(std::size_t size = 100) const;

  /// Changes whenever the file is written to, even behind SQLite's back.
  [[nodiscard]] std::string stamp() const;

  /// Whether its path now names another file, or none.
  [[nodiscard]] bool has_moved() const;

  /// SQLite takes a file for unchanged if it has had the same number of commits.
  void forget_pages() const;

  void execute(const std::string& sql) const;

  /// In quotes, for a message.
  [[nodiscard]] const std::string& name() const { return name_; }

  [[noreturn]] void reject_as_damaged(std::string_view cause) const;
  [[noreturn]] void reject_as_replaced() const;

 private:
  friend class Statement;
  friend class Transaction;

  /// What SQLite calls back. An exception must not pass through it, and is kept for check().
  struct Watch {
    Heed heed;
    std::exception_ptr thrown = nullptr;
    std::chrono::steady_clock::time_point waits_since = {};

    bool goes_on(bool urgently);
    bool waits_on(int attempts);
  };

  void check(int status) const;

  std::string name_;
  std::unique_ptr<Watch> watch_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

class Statement {
 public:
  /// The values take the places of the question marks.
  template <class... Values>
  Statement(const Database& database, std::string_view sql, const Values&... values) : database_(database) {
    prepare(sql);
    [[maybe_unused]] int place = 0;
    (bind(++place, values), ...);
  }

  /// Runs it as far as its next row, if there is one.
  bool next();

  [[nodiscard]] int columns() const;
  [[nodiscard]] Count whole(int column) const;
  [[nodiscard]] std::optional<double> number(int column) const;  ///< Absent if anything else is there.
  [[nodiscard]] std::string text(int column) const;

 private:
  void prepare(std::string_view sql);
  void bind(int place, Count value);
  void bind(int place, double value);
  void bind(int place, std::optional<double> value);
  void bind(int place, const std::string& value);

  const Database& database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_ = {nullptr, nullptr};
};

/// Waits for other writers, and then keeps them out. Without commit(), it changes nothing.
class Transaction {
 public:
  explicit Transaction(const Database& database);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  /// Returns once the change is on the disk.
  void commit() const;

 private:
  const Database& database_;
};

}  // namespace brokerage
