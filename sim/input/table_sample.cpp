#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

#include <brokerage/sim/input/mistake.hpp>
#include <brokerage/sim/input/records.hpp>
#include <brokerage/sim/input/table_sample.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

constexpr std::size_t sampled_rows = 1000;
constexpr std::size_t sampled_fields = 1'000'000;

using SampleRow = TableSample::Row;

bool has_number(const SampleRow& row) { return std::any_of(row.fields.begin(), row.fields.end(), is_number); }

bool is_filled(const SampleRow& row) { return std::count(row.fields.begin(), row.fields.end(), "") == 0; }

std::vector<std::size_t> places_of(std::string_view name, const SampleRow& row) {
  name = trim_cell(name);
  std::vector<std::size_t> exact;
  std::vector<std::size_t> in_any_case;
  for (std::size_t i = 0; i < row.fields.size(); ++i) {
    if (row.fields[i] == name) exact.push_back(i);
    if (lower_case(row.fields[i]) == lower_case(name)) in_any_case.push_back(i);
  }
  return exact.empty() ? in_any_case : exact;
}

/// Whether a row of labels is data with a bad value, and not the true header below a title. In a single column only its
/// wording can tell.
bool is_bad_data(const SampleRow& above, const SampleRow& row, const SampleRow& below, std::size_t width) {
  if (row.follows_blank || !has_number(below)) return false;
  if (width > 1) return above.fields.size() >= width && is_filled(above);
  if (below.follows_blank) return false;
  const std::string cell = lower_case(row.fields.front());
  return cell.find_first_of("#0123456789") != std::string::npos ||
         cell.find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos;
}

/// What a row holds in the numeric columns.
struct Cells {
  std::size_t numbers = 0;
  std::size_t labels = 0;
  std::size_t empty = 0;
  std::size_t absent = 0;  ///< The row ends before them, or the delimiter does not cut it.
  std::size_t others = 0;  ///< NA, and failed numbers.

  Cells(const SampleRow& row, const TableSample& table) {
    for (const std::size_t column : table.numeric_columns) ++kind_of(row, column);
    if (row.fields.size() == 1 && table.width > 1) ++absent;
  }

  [[nodiscard]] bool could_be_header() const { return labels > 0 && numbers + others + absent == 0; }

  std::size_t& kind_of(const SampleRow& row, std::size_t column) {
    if (column >= row.fields.size()) return absent;
    const std::string& cell = row.fields[column];
    if (cell.empty()) return empty;
    if (is_number(cell)) return numbers;
    return is_label(cell) ? labels : others;
  }
};

}  // namespace

TableSample::TableSample(std::string_view text, char cut_at, const ReadOptions& options) : delimiter(cut_at) {
  read_rows(text);
  measure_columns();
  std::vector<std::string> names = options.columns;
  std::erase_if(names, [&](const std::string& name) { return column_by_number(name).value_or(width) < width; });
  if (options.header_line) {
    const auto row =
        std::find_if(rows.begin(), rows.end(), [&](const Row& r) { return r.line == *options.header_line; });
    if (row != rows.end()) header = *row;
  } else {
    if (!names.empty()) find_header_with(names);
    if (!header) guess_header();
  }
  if (!header) return;
  first_data_line = header->line + 1;
  // A name such as 2024 can also turn up where a wrong delimiter cuts a number.
  header_has_the_names =
      std::any_of(names.begin(), names.end(), is_label) && (header->fields.size() > 1 || delimiter == no_delimiter) &&
      std::none_of(names.begin(), names.end(), [&](const auto& n) { return columns_named(n).empty(); });
}

std::vector<std::size_t> TableSample::columns_named(std::string_view name) const {
  return header ? places_of(name, *header) : std::vector<std::size_t>();
}

void TableSample::read_rows(std::string_view text) {
  RecordReader reader(text, delimiter);
  bool blank = false;
  try {
    for (std::size_t fields = 0; rows.size() < sampled_rows && fields < sampled_fields;) {
      const Record* record = reader.next();
      if (record == nullptr) return;
      const bool is_hint = record->line == 1 && text.starts_with("sep=");
      const bool follows_blank = std::exchange(blank, record->is_blank() || is_hint);
      const bool is_prose =
          record->text.find(", ") != std::string_view::npos && record->text.find('"') == std::string_view::npos;
      if (!blank)
        rows.push_back({record->line, {record->fields.begin(), record->fields.end()}, follows_blank, is_prose});
      fields += record->fields.size();
    }
  } catch (const Mistake&) {
    return;  // A wrong delimiter can break the quotes. With the right one, the full reading meets the mistake again.
  }
}

void TableSample::measure_columns() {
  std::map<std::size_t, std::vector<const Row*>> by_width;
  for (const Row& row : rows) {
    if ((row.fields.size() == 1 && delimiter != no_delimiter) || !has_number(row)) continue;
    ++rows_with_numbers;
    auto& alike = by_width[row.fields.size()];
    alike.push_back(&row);
    if (alike.size() >= by_width[width].size()) width = row.fields.size();
  }
  for (std::size_t column = 0; column < width; ++column) {
    Count numbers = 0;
    Count filled = 0;
    for (const Row* row : by_width[width]) {
      numbers += static_cast<Count>(is_number(row->fields[column]));
      filled += static_cast<Count>(!is_missing(row->fields[column]));
    }
    if (numbers > 0 && 2 * numbers >= filled) numeric_columns.push_back(column);
  }
}

// A title can repeat a column's name, so the last such row above the data counts. A name such as 2024 can also be a
// value, so it counts only in the first row of full width.
void TableSample::find_header_with(const std::vector<std::string>& names) {
  const bool could_be_values = std::all_of(names.begin(), names.end(), is_number);
  for (const Row& row : rows) {
    if (std::none_of(names.begin(), names.end(), [&](const auto& name) { return places_of(name, row).empty(); })) {
      header = row;
    } else if (header && has_number(row)) {
      return;
    }
    if (could_be_values && row.fields.size() >= width) return;
  }
}

// The header is the last row of labels above the data.
void TableSample::guess_header() {
  std::optional<Count> data_line;
  for (std::size_t i = title_block_size(); i < rows.size(); ++i) {
    const Cells cells(rows[i], *this);
    if (cells.numbers + cells.others > 0) {
      data_line = data_line.value_or(rows[i].line);
      if (header || (cells.numbers > 0 && cells.labels + cells.empty + cells.absent == 0)) break;
    } else if (cells.could_be_header()) {
      if (header && i + 1 < rows.size() && is_bad_data(*header, rows[i], rows[i + 1], width)) break;
      header = rows[i];
    }
  }
  first_data_line = data_line.value_or(1);
}

// A title can hold a year, or a comma. It is still told from data by a blank row before the header, or by being prose
// where the header is not.
std::size_t TableSample::title_block_size() const {
  int numbers_allowed = width > 1 ? 1 : 0;
  bool only_prose = delimiter == ',';
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Cells cells(rows[i], *this);
    if (cells.could_be_header() && i > 0 && (rows[i].follows_blank || (only_prose && !rows[i].is_prose))) return i;
    only_prose = only_prose && (rows[i].is_prose || rows[i].fields.size() == 1);
    if (cells.could_be_header() && is_filled(rows[i]) && !only_prose) numbers_allowed = 0;
    if (cells.numbers > 0 && numbers_allowed-- == 0) break;
  }
  return 0;
}

std::optional<std::size_t> column_by_number(std::string_view text) {
  std::size_t number = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || stop != text.data() + text.size() || number == 0) return std::nullopt;
  return number - 1;
}

}  // namespace brokerage
