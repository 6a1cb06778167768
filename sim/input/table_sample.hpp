#pragma once

#include <brokerage/sim/input/read_options.hpp>

namespace brokerage {

/// The first rows of a file as one delimiter cuts them, and what they suggest about its header and its data.
struct TableSample {
  struct Row {
    Count line = 0;
    std::vector<std::string> fields = {};
    bool follows_blank = false;
    bool is_prose = false;   ///< It has no quotes, and a space after a comma.
    bool is_quoted = false;  ///< It starts with a quote.
  };

  TableSample(std::string_view text, char cut_at, const ReadOptions& options);

  /// The columns of the header that have this name: exactly, or else in another case.
  [[nodiscard]] std::vector<std::size_t> columns_named(std::string_view name) const;

  char delimiter;
  std::vector<Row> rows;                     ///< Without the blank ones and the comments.
  Count rows_with_numbers = 0;               ///< Of those that the delimiter does cut.
  std::size_t width = 0;                     ///< The most common among these rows.
  std::vector<std::size_t> numeric_columns;  ///< At least half of their cells, the missing aside, are numbers.
  std::optional<Row> header;
  bool header_has_the_names = false;  ///< Those that the options ask for, and there are some.
  Count first_data_line = 1;
  bool has_row_names = false;  ///< The header was one field short, as R writes it, and has gained an empty first one.

 private:
  void read_rows(std::string_view text, const ReadOptions& options);
  void take_header_from_comments(const std::vector<std::string>& names);
  void make_room_for_row_names();
  void try_header_over_row_names();
  void measure_columns();
  void find_header_with(const std::vector<std::string>& names);
  void guess_header();
  [[nodiscard]] std::size_t title_block_size() const;

  std::vector<Row> comments_;
};

/// The column that a text such as "2" stands for, counted from 0.
std::optional<std::size_t> column_by_number(std::string_view text);

}  // namespace brokerage
