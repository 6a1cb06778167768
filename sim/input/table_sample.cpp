#include <algorithm>
#include <charconv>
#include <map>
#include <set>
#include <utility>

#include <brokerage/sim/input/detail/missing_marks.hpp>
#include <brokerage/sim/input/detail/unicode.hpp>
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
  const std::string plain = folded(name);
  std::vector<std::size_t> exact;
  std::vector<std::size_t> in_any_case;
  for (std::size_t i = 0; i < row.fields.size(); ++i) {
    if (row.fields[i] == name) exact.push_back(i);
    if (folded(row.fields[i]) == plain) in_any_case.push_back(i);
  }
  return exact.empty() ? in_any_case : exact;
}

bool has_names(const SampleRow& row, const std::vector<std::string>& names) {
  return !names.empty() &&
         std::none_of(names.begin(), names.end(), [&](const auto& name) { return places_of(name, row).empty(); });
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

/// How many columns at the left are an index. It is saved under an empty name, which pandas reads back as "Unnamed: 0",
/// then as "Unnamed: 0.1", and readr as "...1".
std::size_t index_columns(const SampleRow& header) {
  const auto was_empty = [](const std::string& name) {
    return name == "Unnamed: 0" || name.starts_with("Unnamed: 0.") ||
           (name.starts_with("...") && column_by_number(name.substr(3)));
  };
  const auto first = header.fields.begin();
  return std::find_if_not(first->empty() ? first + 1 : first, header.fields.end(), was_empty) - first;
}

/// What a row holds in the numeric columns.
struct CellCounts {
  std::size_t numbers = 0;
  std::size_t labels = 0;
  std::size_t empty = 0;
  std::size_t absent = 0;  ///< The row ends before them, or the delimiter does not cut it.
  std::size_t others = 0;  ///< NA, and failed numbers.

  CellCounts(const SampleRow& row, const TableSample& table) {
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

TableSample::Row row_of(const Record& record, bool follows_blank, const MissingMarks& marks) {
  const bool is_prose =
      record.text.find(", ") != std::string_view::npos && record.text.find('"') == std::string_view::npos;
  TableSample::Row row = {
      record.line, {record.fields.begin(), record.fields.end()}, follows_blank, is_prose, record.text.starts_with('"')};
  // As a usual mark, a word of --missing is taken for no label.
  std::replace_if(
      row.fields.begin(), row.fields.end(), [&](const auto& cell) { return !cell.empty() && marks.has_word(cell); },
      "NA");
  return row;
}

}  // namespace

TableSample::TableSample(std::string_view text, char cut_at, const ReadOptions& options) : delimiter(cut_at) {
  read_rows(text, options);
  measure_columns();
  std::vector<std::string> names = options.columns;
  std::erase_if(names, [&](const std::string& name) { return column_by_number(name).value_or(width) < width; });
  if (options.header_line) {
    for (const auto* some : {&rows, &comments_}) {
      const auto row =
          std::find_if(some->begin(), some->end(), [&](const Row& r) { return r.line == *options.header_line; });
      if (row != some->end()) header = *row;
    }
  } else {
    if (!names.empty()) find_header_with(names);
    if (!header) guess_header();
    take_header_from_comments(names);
  }
  if (header) make_room_for_row_names();
  if (!header && !options.header_line) try_header_over_row_names();
  if (!header) return;
  first_data_line = header->line + 1;
  if (const std::size_t indices = index_columns(*header); !numeric_columns.empty() && numeric_columns.back() >= indices)
    std::erase_if(numeric_columns, [&](std::size_t column) { return column < indices; });
  // A name such as 2024 can also turn up where a wrong delimiter cuts a number.
  header_has_the_names =
      std::any_of(names.begin(), names.end(), is_label) && (header->fields.size() > 1 || delimiter == no_delimiter) &&
      std::none_of(names.begin(), names.end(), [&](const auto& n) { return columns_named(n).empty(); });
}

std::vector<std::size_t> TableSample::columns_named(std::string_view name) const {
  if (!header) return {};
  auto places = places_of(name, *header);
  const bool lost_its_hash =
      places.empty() && name.starts_with('#') && header->fields.front() == trim_cell(name.substr(1));
  return lost_its_hash ? std::vector<std::size_t>{0} : places;
}

// Of the lines above --rows, only those that could be the header count.
void TableSample::read_rows(std::string_view text, const ReadOptions& options) {
  const LineRange wanted = options.rows.value_or(LineRange());
  RecordReader reader(text, delimiter, wanted);
  if (options.answers) reader.read_answers_below(options.columns.at(0));
  const MissingMarks marks(options);
  bool blank = false;
  try {
    for (std::size_t fields = 0; rows.size() < sampled_rows && fields < sampled_fields;) {
      const Record* record = reader.next();
      if (record == nullptr) return;
      const bool is_hint = record->line == 1 && text.starts_with("sep=");
      const bool follows_blank = std::exchange(blank, record->is_blank() || is_hint);
      if (blank) continue;
      Row row = row_of(*record, follows_blank, marks);
      const bool is_header = row.line == options.header_line || (rows.empty() && has_names(row, options.columns));
      if (row.line < wanted.first && has_number(row) && !is_header) continue;
      if (row.line < wanted.first && rows.size() == sampled_rows / 2) rows.pop_back();
      if (comments_.size() == sampled_rows) comments_.pop_back();
      fields += row.line < wanted.first || record->is_comment ? 0 : row.fields.size();
      (record->is_comment ? comments_ : rows).push_back(std::move(row));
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
    const bool is_data = header && header->fields.size() + 1 >= width && header->fields.size() > 1 && has_number(row);
    if (has_names(row, names) && !is_data) {
      header = row;
    } else if (header && has_number(row)) {
      return;
    }
    if (could_be_values && row.fields.size() >= width) return;
  }
}

// NumPy and gnuplot write the header as the last comment above the data.
void TableSample::take_header_from_comments(const std::vector<std::string>& names) {
  const bool header_serves = header && (names.empty() || has_names(*header, names));
  const auto data = std::find_if(rows.begin(), rows.end(), has_number);
  if (header_serves || data == rows.end()) return;
  for (const Row& comment : comments_) {
    const bool outranks = !header || !has_names(*header, names) || has_names(comment, names);
    if (comment.line < data->line && comment.fields.size() == width && !has_number(comment) && outranks)
      header = comment;
  }
}

// Unquoted decimal commas would also add a field, so with commas the names must be in quotes.
void TableSample::make_room_for_row_names() {
  if (header->fields.size() + 1 != width) return;
  std::set<std::string> names;
  const auto last_name =
      std::find_if(header->fields.rbegin(), header->fields.rend(), [](const auto& f) { return !f.empty(); });
  const auto past_last_name = static_cast<std::size_t>(header->fields.rend() - last_name);
  bool last_is_used = false;
  for (const Row& row : rows) {
    if (row.line <= header->line || !has_number(row)) continue;
    if (row.fields.size() != width || (delimiter == ',' && !row.is_quoted) || !names.insert(row.fields.front()).second)
      return;
    last_is_used = last_is_used || !row.fields[past_last_name].empty();
  }
  has_row_names = last_is_used && (delimiter != ',' || header->is_quoted);
  if (has_row_names) header->fields.emplace(header->fields.begin());
}

// R's header has no field over the row names, so it may end before the numeric columns.
void TableSample::try_header_over_row_names() {
  const auto data = std::find_if(rows.begin(), rows.end(), has_number);
  if (data == rows.begin() || data == rows.end() || data->follows_blank) return;
  header = *std::prev(data);
  make_room_for_row_names();
  if (!has_row_names) header.reset();
}

// The header is the last row of labels above the data.
void TableSample::guess_header() {
  std::optional<Count> data_line;
  for (std::size_t i = title_block_size(); i < rows.size(); ++i) {
    const CellCounts cells(rows[i], *this);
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
    const CellCounts cells(rows[i], *this);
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
