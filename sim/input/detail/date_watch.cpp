#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/input/detail/date_watch.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// Enough of a date to put it in order among others of its form. A time zone is passed over.
struct WrittenDate {
  /// A number that grows with the day, for each order that fits: year first, day first, and month first.
  /// None fits a time of day alone.
  std::array<std::optional<double>, 3> days = {};
  std::optional<double> seconds = {};  ///< Since midnight.
};

constexpr std::string_view all_digits = "0123456789";
constexpr std::string_view all_letters = "abcdefghijklmnopqrstuvwxyz";
constexpr std::size_t longest_date = 64;

constexpr auto month_names =
    std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july", "august",
                                     "september", "october", "november", "december"});
constexpr auto day_names =
    std::to_array<std::string_view>({"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"});
constexpr auto date_fillers = std::to_array<std::string_view>({"t", "z", "st", "nd", "rd", "th", "of", "at"});

std::string_view take_run(std::string_view& text, std::string_view of) {
  const std::string_view run = text.substr(0, text.find_first_not_of(of));
  text.remove_prefix(run.size());
  return run;
}

/// 0 if there are no digits, or too many.
Count whole_number(std::string_view digits) {
  Count number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

/// From 1, or 0 if the word is none of the names, whole or cut to three letters or more.
template <class Names>
Count number_among(const Names& names, std::string_view word) {
  const auto name = std::find_if(names.begin(), names.end(), [&](auto whole) { return whole.starts_with(word); });
  return word.size() < 3 || name == names.end() ? 0 : name - names.begin() + 1;
}

/// Cuts the time of day out of the text, with all that follows it but a year.
std::optional<double> take_time(std::string& text) {
  const std::size_t colon = text.find(':');
  if (colon == 0 || colon == std::string::npos) return std::nullopt;
  const std::size_t start = text.find_last_not_of(all_digits, colon - 1) + 1;
  std::string_view rest = std::string_view(text).substr(start);
  double seconds = 0;
  for (const double unit : {3600.0, 60.0, 1.0}) {
    const std::string_view digits = take_run(rest, all_digits);
    if (digits.empty() || digits.size() > 2) return std::nullopt;
    seconds += unit * static_cast<double>(whole_number(digits));
    if (take_run(rest, ":").empty()) break;
  }
  take_run(rest, ".,");
  const std::string_view decimals = take_run(rest, all_digits).substr(0, 9);
  seconds += static_cast<double>(whole_number(decimals)) / std::pow(10, decimals.size());
  constexpr double noon = 12 * 3600;
  const auto says = [&](std::string_view word) { return rest.find(word) <= 3; };
  if (says("am") || says("a.m")) seconds = std::fmod(seconds, noon);
  if (says("pm") || says("p.m")) seconds = std::fmod(seconds, noon) + noon;
  const bool ends_with_year =
      rest.size() > 4 && rest.find_last_not_of(all_digits) == rest.size() - 5 && rest[rest.size() - 5] == ' ';
  text.erase(start, text.size() - start - (ends_with_year ? 5 : 0));
  return seconds;
}

/// The numbers of a date, and what its words say.
struct DateWords {
  std::vector<std::string_view> numbers;
  Count month = 0;          ///< If it is named.
  bool has_period = false;  ///< A letter for a quarter, month, week or half.
};

std::optional<DateWords> words_of_date(std::string_view text) {
  DateWords words;
  while (!text.empty()) {
    if (const auto digits = take_run(text, all_digits); !digits.empty()) {
      words.numbers.push_back(digits);
    } else if (const auto word = take_run(text, all_letters); word.empty()) {
      text.remove_prefix(1);
    } else if (const Count month = number_among(month_names, word); month > 0) {
      words.month = month;
    } else if (word.size() == 1 && word.find_first_of("qmwh") == 0) {
      words.has_period = true;
    } else if (number_among(day_names, word) == 0 && std::count(date_fillers.begin(), date_fillers.end(), word) == 0) {
      return std::nullopt;
    }
  }
  return words;
}

/// A year of two digits lies from 1969 to 2068, as in POSIX.
std::optional<double> day_number(std::string_view year_digits, Count month, Count day, Count months = 12) {
  Count year = whole_number(year_digits);
  if (year_digits.size() == 2) year += year < 69 ? 2000 : 1900;
  if (year < 1500 || year > 2200 || month < 1 || month > months || day < 1 || day > 31) return std::nullopt;
  return static_cast<double>((year * 100 + month) * 100 + day);
}

/// Such as 20010106, or 20010106T093015.
void read_compact_date(const std::vector<std::string_view>& numbers, WrittenDate& date) {
  const std::string_view digits = numbers.front();
  const std::string_view time = numbers.size() == 2 ? numbers.back() : digits.substr(8);
  if (!time.empty() && time.size() != 4 && time.size() != 6) return;
  date.days[0] = day_number(digits.substr(0, 4), whole_number(digits.substr(4, 2)), whole_number(digits.substr(6, 2)));
  if (!time.empty()) date.seconds = whole_number(time);  // Not seconds, but in their order.
}

void read_day(const DateWords& words, bool has_slash_or_dash, WrittenDate& date) {
  const auto& numbers = words.numbers;
  const auto at = [&](std::size_t i) { return whole_number(numbers[i]); };
  if (words.month > 0 && numbers.size() == 2) {
    const std::size_t year = numbers[0].size() == 4 ? 0 : 1;
    date.days[0] = day_number(numbers[year], words.month, at(1 - year));
  } else if (words.month > 0 && numbers.size() == 1) {  // Jan-01 has a year or a day.
    date.days = {day_number(numbers[0], words.month, 1), day_number("2000", words.month, at(0))};
  } else if (numbers.size() == 3) {
    date.days = {day_number(numbers[0], at(1), at(2)), day_number(numbers[2], at(1), at(0)),
                 day_number(numbers[2], at(0), at(1))};
  } else if (numbers.size() < 3 && numbers[0].size() >= 8) {
    read_compact_date(numbers, date);
  } else if (numbers.size() == 2 && (words.has_period || has_slash_or_dash)) {
    const std::size_t year = numbers[0].size() == 4 ? 0 : 1;
    if (numbers[year].size() == 4 || words.has_period)
      date.days[0] = day_number(numbers[year], at(1 - year), 1, words.has_period ? 53 : 12);
  }
}

/// Dates as people write them: 2001-01-06, 6/1/01 9:30 PM, 06.01.2001, Jan 6, 2001, 2001Q1, 20010106, 09:30:15.
std::optional<WrittenDate> read_date(std::string_view cell) {
  if (cell.size() > longest_date || cell.find_first_of(all_digits) == std::string_view::npos) return std::nullopt;
  std::string text = lower_case(cell);
  WrittenDate date = {.seconds = take_time(text)};
  if (text.empty()) return date;
  const auto words = words_of_date(text);
  if (!words || words->numbers.empty()) return std::nullopt;
  read_day(*words, text.find_first_of("-/", 1) != std::string::npos, date);
  return date.days[0] || date.days[1] || date.days[2] ? std::optional(date) : std::nullopt;
}

constexpr Count watched_rows = 100'000;

/// More than four steps in five. The others may be late entries, or the starts of further series.
constexpr double clear_trend = 0.6;

bool names_a_time(const std::string& name) {
  constexpr auto names = std::to_array<std::string_view>(
      {"date", "time", "datetime", "timestamp", "ts", "unix", "epoch", "year", "month", "week", "day", "period"});
  const std::string lower = lower_case(name);
  const std::string_view last_word = std::string_view(lower).substr(lower.find_last_of(" _.-") + 1);
  return std::count(names.begin(), names.end(), lower) > 0 || last_word == "date" || lower.ends_with("_at") ||
         lower.find("timestamp") != std::string::npos;
}

}  // namespace

void DateWatch::Steps::add(std::optional<double> next) {
  fits = fits && next;
  if (!next) return;
  if (last) {
    up += static_cast<Count>(*next > *last);
    down += static_cast<Count>(*next < *last);
  }
  last = next;
}

double DateWatch::Steps::trend() const {
  return static_cast<double>(up - down) / static_cast<double>(std::max<Count>(up + down, 1));
}

void DateWatch::Column::add(std::string_view cell) {
  if (is_missing(cell)) return;
  const auto number = named_as_time ? read_number(cell, DecimalMark::point) : std::nullopt;
  const auto date = number ? WrittenDate{{number->value}} : read_date(cell);
  ++(date ? dates : others);
  if (!date) return;
  for (std::size_t order = 0; order < days.size(); ++order) days.at(order).add(date->days.at(order));
  seconds.add(date->seconds);
}

// Of two that are as clear, the rising one counts.
double DateWatch::Column::trend_of_days() const {
  double clearest = 0;
  for (const Steps& steps : days) {
    const double trend = steps.fits ? steps.trend() : 0;
    if (std::pair(std::abs(trend), trend) > std::pair(std::abs(clearest), clearest)) clearest = trend;
  }
  return clearest;
}

DateWatch::DateWatch(const TableLayout& layout) {
  const std::size_t unnamed = layout.width - layout.header.size();  // R's row names, or all.
  for (std::size_t index = 0; index < layout.width; ++index) {
    if (std::any_of(layout.columns.begin(), layout.columns.end(), [&](const auto& c) { return c.index == index; }))
      continue;
    const std::string name = index < unnamed ? "" : layout.header[index - unnamed];
    columns_.push_back({index, name, names_a_time(name)});
  }
}

void DateWatch::add(const Record& row) {
  if (++rows_ > watched_rows) return;
  for (Column& column : columns_) {
    if (column.index < row.fields.size()) column.add(row.fields[column.index]);
  }
  std::erase_if(columns_, [](const Column& column) { return column.others > column.dates + 3; });
}

std::optional<DateOrder> DateWatch::order() const {
  const auto holds_dates = [](const Column& column) { return column.dates > column.others; };
  const bool days_change = std::any_of(columns_.begin(), columns_.end(), [&](const Column& column) {
    return holds_dates(column) &&
           std::any_of(column.days.begin(), column.days.end(), [](const Steps& s) { return s.up + s.down > 0; });
  });
  std::optional<DateOrder> found;
  for (const Column& column : columns_) {
    const double trend = days_change ? column.trend_of_days() : column.seconds.trend();
    if (!holds_dates(column) || std::abs(trend) <= clear_trend || (found && (found->falls || trend > 0))) continue;
    found = DateOrder{
        fmt::format("column {}{}", column.index + 1, column.name.empty() ? "" : " (" + quote(column.name) + ")"),
        trend < 0};
  }
  return found;
}

}  // namespace brokerage
