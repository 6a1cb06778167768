#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/input/detail/date_watch.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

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
