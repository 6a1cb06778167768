#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include <brokerage/sim/input/read_options.hpp>

namespace brokerage {

constexpr std::size_t max_record_bytes = 16 << 20;
constexpr std::size_t max_record_fields = 100'000;

/// Makes each row a single field.
constexpr char no_delimiter = '\0';

/// Cuts at each run of spaces and tabs.
constexpr char blank_delimiter = ' ';

/// A row of a delimited file. A quoted field can stretch it over several lines.
struct Record {
  Count line = 0;                        ///< On which it starts.
  std::string_view text;                 ///< As written.
  std::vector<std::string_view> fields;  ///< Unquoted, and without the spaces around them.
  bool is_comment = false;               ///< Its fields are then those after the #.

  /// Also if it is only a ruled line, such as |---|---|.
  [[nodiscard]] bool is_blank() const;
};

/// Cuts text into records, by libcsv. The text has \n for every line ending, and outlives the reader.
class RecordReader {
 public:
  /// Nothing is read past `rows`, and above them each line is a record of its own.
  RecordReader(std::string_view text, char delimiter, LineRange rows = {});
  RecordReader(const RecordReader&) = delete;
  RecordReader& operator=(const RecordReader&) = delete;
  ~RecordReader();

  /// Null at the end; otherwise valid until the next call. Throws a Mistake for a broken quote or an overlong row.
  const Record* next();

  /// From now on, gives each yes or no as 1 or 0, except in a row that has a field of this name.
  void read_answers_below(std::string_view name);

 private:
  struct Parser;

  void read_record();
  void mark_comment();
  void spell_answers_as_digits();

  std::string_view rest_;
  LineRange rows_;
  Count lines_read_ = 0;
  std::unique_ptr<Parser> parser_;
  Record record_;
  std::string name_of_answers_;
};

/// Without the spaces around it, the no-break and thin ones included.
std::string_view trim_cell(std::string_view text);

}  // namespace brokerage
