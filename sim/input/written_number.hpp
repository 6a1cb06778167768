// Numbers as people write them: 1234.5, $1,234.50, 1.234,5 €, (12), 1e3, 12%.
#pragma once

#include <optional>
#include <string_view>

namespace brokerage {

enum class DecimalMark : char { point = '.', comma = ',' };

struct WrittenNumber {
  double value;
  std::string_view currency;  ///< Its sign or code, %, or empty. Has static storage.
  bool rounded;               ///< It is not the shortest decimal of its double.
};

/// Reads a trimmed cell. The other mark, a space or an apostrophe may group the digits before the decimal mark.
std::optional<WrittenNumber> read_number(std::string_view cell, DecimalMark mark);

/// With either mark.
bool is_number(std::string_view cell);

/// Empty, or a usual mark for a missing value, such as NA, NaN, null, a point, a colon, an ellipsis or a dash.
bool is_missing(std::string_view cell);

/// yes/no, y/n, true/false or 1/0, in any case.
std::optional<bool> read_answer(std::string_view cell);

/// Such as #DIV/0!.
bool is_spreadsheet_error(std::string_view cell);

/// A unit that may start like a number: a base such as 2015=100, or one in brackets such as (1000t).
bool is_unit(std::string_view cell);

/// Could name a column: it is no number, not missing, and no failed number such as 1.2.3, 12x, inf or #VALUE!.
bool is_label(std::string_view cell);

}  // namespace brokerage
