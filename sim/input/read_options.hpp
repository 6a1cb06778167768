#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <brokerage/sim/input/written_number.hpp>
#include <brokerage/theory/numbers/count.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

/// Lines of a file, counted from 1, both ends included.
struct LineRange {
  Count first = 1;
  Count last = std::numeric_limits<Count>::max();
};

/// How to read a file of valuations. What is left open is inferred from the file.
struct ReadOptions {
  std::vector<std::string> columns = {};  ///< One or two: names, or numbers from 1.
  std::optional<PriceRange> range = {};   ///< A value outside it is an error.
  std::optional<char> delimiter = {};
  std::optional<DecimalMark> decimal = {};
  std::optional<Count> header_line = {};   ///< 0 if there is no header.
  std::optional<LineRange> rows = {};      ///< The lines of the values. The header may stand above them.
  std::string encoding = {};               ///< A name that iconv knows.
  std::string column_flag = "--column";    ///< How a message calls what picked the columns.
  std::vector<std::string> features = {};  ///< Further columns, of numbers or text: names, or numbers from 1.
  bool roles = false;                      ///< The two columns are the seller's and the buyer's.
  std::vector<std::string> missing = {};   ///< If there are any, they replace the usual marks of a missing value.
  bool answers = false;                    ///< The columns, which are named, hold yes or no. These are read as 1 and 0.

  /// The names that set() takes: the command line's flags without their dashes, and the keys of a sweep file.
  static std::vector<std::string> names();

  /// Sets one option from what the user typed. Only "column" and "missing" take more than one value.
  void set(std::string_view name, const std::vector<std::string>& values);

  /// Sets options that were typed together, and refuses those that do not go together.
  void set_all(const std::map<std::string, std::vector<std::string>>& typed);
};

}  // namespace brokerage
