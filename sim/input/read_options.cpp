#include <limits>
#include <utility>

#include <fmt/format.h>

#include <brokerage/sim/input/read_options.hpp>
#include <brokerage/sim/input/records.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

PriceRange parse_range(std::string_view text) {
  if (const auto ends = split(text, ','); ends.size() == 2) {
    const auto low = read_number(ends[0], DecimalMark::point);
    const auto high = read_number(ends[1], DecimalMark::point);
    if (low && high && low->value < high->value) return {low->value, high->value};
  }
  throw InputError(
      fmt::format("--range is {}; it must be LO,HI with LO below HI and decimal points, such as 0,299.5", quote(text)));
}

char parse_delimiter(std::string_view text) {
  if (text == "comma") return ',';
  if (text == "semicolon") return ';';
  if (text == "tab" || text == "\\t") return '\t';
  if (text == "blank" || text == "space" || text == " ") return blank_delimiter;
  if (text == "pipe") return '|';
  if (text == "none") return no_delimiter;
  if (text.size() == 1 && text.find_first_of(",;\t|") == 0) return text.front();
  throw InputError(fmt::format("--delimiter is {}; it must be comma, semicolon, tab, |, blank or none", quote(text)));
}

DecimalMark parse_decimal_mark(std::string_view text) {
  if (text == "point" || text == ".") return DecimalMark::point;
  if (text == "comma" || text == ",") return DecimalMark::comma;
  throw InputError(fmt::format("--decimal is {}; it must be point or comma", quote(text)));
}

LineRange parse_rows(std::string_view text) {
  const auto ends = split(text, '-');
  if (ends.size() != 2 || text == "-") {
    throw InputError(
        fmt::format("--rows is {}; it must be FROM-TO, in lines of the file, such as 2-14 or 5-", quote(text)));
  }
  LineRange rows;
  if (!ends[0].empty()) rows.first = parse_count(ends[0], "FROM of --rows", {1, std::numeric_limits<int>::max()});
  if (!ends[1].empty()) rows.last = parse_count(ends[1], "TO of --rows", {rows.first, std::numeric_limits<int>::max()});
  return rows;
}

}  // namespace

std::vector<std::string> ReadOptions::names() {
  return {"column", "range", "delimiter", "decimal", "header", "rows", "encoding", "seller", "buyer", "missing"};
}

void ReadOptions::set(std::string_view name, const std::vector<std::string>& values) {
  if (values.empty() || (name != "missing" && values.size() > (name == "column" ? 2 : 1))) {
    throw InputError(fmt::format("--{} is given {} times; it takes {}", name, values.size(),
                                 name == "column" ? "one column, or two for a round in each row" : "one value"));
  }
  const std::string& value = values.front();
  if (name == "column") {
    columns = values;
    if (std::exchange(roles, false)) column_flag = "--column";
  } else if (name == "seller" || name == "buyer") {
    if (!std::exchange(roles, true)) columns = {"", ""};
    columns.at(name == "seller" ? 0 : 1) = value;
    column_flag = "--seller or --buyer";
  } else if (name == "missing") {
    missing = values;
  } else if (name == "range") {
    range = parse_range(value);
  } else if (name == "delimiter") {
    delimiter = parse_delimiter(value);
  } else if (name == "decimal") {
    decimal = parse_decimal_mark(value);
  } else if (name == "header") {
    header_line = value == "none" ? 0 : parse_count(value, "--header", {0, std::numeric_limits<int>::max()});
  } else if (name == "rows") {
    rows = parse_rows(value);
  } else if (name == "encoding") {
    encoding = value;
  } else {
    throw InputError(fmt::format("unknown option {}; the options are {}", quote(name), join(names(), ", ")));
  }
}

void ReadOptions::set_all(const std::map<std::string, std::vector<std::string>>& typed) {
  if (typed.contains("column") && (typed.contains("seller") || typed.contains("buyer")))
    throw InputError("--seller and --buyer name the columns, so leave out --column");
  for (const auto& [name, values] : typed) set(name, values);
  if (roles && (columns.front().empty() || columns.back().empty()))
    throw InputError("--seller and --buyer go together; give each its column");
}

}  // namespace brokerage
