// Valuations from a CSV file, as people save it. docs/input-files.md has the rules.
#pragma once

#include <filesystem>

#include <brokerage/sim/input/feature_column.hpp>
#include <brokerage/sim/input/read_options.hpp>

namespace brokerage {

constexpr std::size_t max_value_file_bytes = std::size_t{2} << 30;
constexpr Count max_values = 200'000'000;

/// What was read, for the user to hold against the file.
struct ReadSummary {
  std::string file;
  std::string column;  ///< Or both.
  LineRange lines;     ///< From the first value to the last.
  Count used = 0;      ///< Values.
  Count skipped = 0;   ///< Rows below the header that gave none, blank ones aside.
  double least = 0;
  double greatest = 0;
};

/// Which way a column of dates or times runs.
struct DateOrder {
  std::string column;  ///< As in "column 1 ('date')".
  bool falls = false;
};

struct ValueFile {
  /// In the file's order and units; with two columns, row by row. Each stands for its shortest decimal: 0.1 is 1/10.
  std::vector<double> values;

  std::vector<std::string> notices = {};  ///< What was skipped or assumed.
  std::vector<std::string> columns = {};  ///< Those that were read, as in "column 3 ('max_bid')".
  ReadSummary read = {};
  std::optional<DateOrder> dates = {};       ///< If a column beside the values clearly runs one way.
  std::vector<FeatureColumn> features = {};  ///< With a cell for each row of the values.
  std::vector<Count> lines = {};             ///< Of each such row, if there are features or answers.
  Count rows_with_gaps = 0;                  ///< Those of the skipped rows that lacked a value.
};

/// Reads decoded text. There is at least one value, or an InputError that starts with `name`.
ValueFile read_values(std::string_view text, const std::string& name, const ReadOptions& options = {});

/// Reads a file, or standard input for "-".
ValueFile read_value_file(const std::filesystem::path& path, const ReadOptions& options = {});

/// A notice if the values are only 0 and 1.
std::optional<std::string> answers_notice(const std::vector<double>& values);

/// [0, 1] if all values lie in it, and otherwise from the least to the greatest.
PriceRange default_range(const std::vector<double>& values);

/// Throws an InputError unless the range is finite and holds all values.
void require_within(const std::vector<double>& values, PriceRange range);

}  // namespace brokerage
