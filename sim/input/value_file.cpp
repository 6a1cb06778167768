#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include <brokerage/sim/input/mistake.hpp>
#include <brokerage/sim/input/number_column.hpp>
#include <brokerage/sim/input/records.hpp>
#include <brokerage/sim/input/table_layout.hpp>
#include <brokerage/sim/input/text_file.hpp>
#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// How often something happened, and where first.
struct Tally {
  Count count = 0;
  Count first_line = 0;

  void add(Count times, Count line) {
    if (count == 0) first_line = line;
    count += times;
  }
};

/// A row of another width may have its fields in the wrong columns. Empty fields at its end are harmless if most rows
/// have them, or if a shift could not have left the last field empty.
void require_aligned(const Record& row, const TableLayout& layout) {
  const std::size_t size = row.fields.size();
  if (size == layout.width) return;
  std::size_t last_read = 0;
  for (const auto& column : layout.columns) last_read = std::max(last_read, column.index);
  if (size < layout.width && size > last_read) return;
  if (size > layout.width && (size == layout.usual_width || last_read + 1 == layout.width) &&
      std::all_of(row.fields.begin() + static_cast<Count>(layout.width), row.fields.end(),
                  [](std::string_view field) { return field.empty(); })) {
    return;
  }
  throw Mistake{row.line,
                fmt::format("the row has {} and the table {}; {}", counted(std::ssize(row.fields), "field"),
                            counted(static_cast<Count>(layout.width), "column"),
                            size > layout.width ? "a field that holds the delimiter needs quotes (see also --delimiter)"
                                                : layout.columns.back().description + " is absent")};
}

bool is_summary_label(std::string_view cell) {
  using namespace std::string_view_literals;
  constexpr std::array labels = {"total"sv, "totals"sv, "grand total"sv, "subtotal"sv, "sum"sv,
                                 "summe"sv, "gesamt"sv, "average"sv,     "mean"sv};
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return std::any_of(labels.begin(), labels.end(), [&](std::string_view label) {
    return cell.size() == label.size() && (cell.front() | ' ') == label.front() && lower_case(cell) == label;
  });
}

/// Whether a quoted field holds whole rows, as it does when two stray quotes pair up.
bool may_hide_rows(const Record& row, const TableLayout& layout) {
  if (layout.width == 1 || row.text.find('\n') + 1 >= row.text.size()) return false;
  return std::any_of(row.fields.begin(), row.fields.end(), [&](std::string_view field) {
    const auto breaks = static_cast<std::size_t>(std::count(field.begin(), field.end(), '\n'));
    return breaks > 0 && static_cast<std::size_t>(std::count(field.begin(), field.end(), layout.delimiter)) ==
                             breaks * (layout.width - 1);
  });
}

/// Takes the data rows one by one.
class RowCollector {
 public:
  RowCollector(const TableLayout& layout, const ReadOptions& options, Count lines)
      : layout_(&layout), numbers_(options, std::min(lines * std::ssize(layout.columns), max_values)) {}

  void add(const Record& row) {
    if (row.is_blank()) {
      // Between the values of a single column, a blank row is an empty cell.
      if (layout_->width == 1 && !numbers_.empty()) blank_.add(1, row.line);
      return;
    }
    const Tally blank = std::exchange(blank_, {});
    missing_.add(blank.count, blank.first_line);
    require_aligned(row, *layout_);
    if (row.fields.size() < layout_->width) short_.add(1, row.line);
    const auto& columns = layout_->columns;
    const auto gaps =
        std::count_if(columns.begin(), columns.end(), [&](const auto& c) { return is_missing(row.fields[c.index]); });
    missing_.add(gaps, row.line);
    if (may_hide_rows(row, *layout_)) hiding_.add(1, row.line);
    if (gaps == 0 && std::any_of(row.fields.begin(), row.fields.end(), is_summary_label)) summaries_.add(1, row.line);
    if (summaries_.count > 0) ++rows_from_first_summary_;
    for (const auto& column : columns) {
      const std::string_view cell = row.fields[column.index];
      // A value whose partner is missing is left out, but must still be one.
      if (gaps == 0 || !(is_missing(cell) || is_number(cell))) numbers_.add({cell, row.line, column.description});
    }
    if ((values_ += std::ssize(columns) - gaps) > max_values) {
      throw Mistake{row.line, fmt::format("there are more values than the limit of {}", max_values)};
    }
  }

  ValueFile finish() && {
    // Such a label in the body of the table is a name like any other.
    if (summaries_.count > 0 && rows_from_first_summary_ <= 4)
      throw Mistake{summaries_.first_line, "this row is a total or an average, and no valuation; remove it"};
    if (numbers_.empty()) throw InputError(layout_->columns.front().description + " has no values to play");
    ValueFile file = {{}, layout_->notices};
    file.values = std::move(numbers_).finish(layout_->delimiter != ';', file.notices);
    if (missing_.count > 0) {
      file.notices.push_back(
          fmt::format("skipped {}{}, the first on line {}", counted(missing_.count, "empty or NA cell"),
                      layout_->columns.size() == 2 ? ", each with its row" : "", missing_.first_line));
    }
    if (short_.count > 0) {
      file.notices.push_back(fmt::format("read {} as if the last fields were empty, the first on line {}",
                                         counted(short_.count, "short row"), short_.first_line));
    }
    if (hiding_.count > 0) {
      file.notices.push_back(
          fmt::format("read what looks like further rows as a quoted field, first on line {}; check its quotes",
                      hiding_.first_line));
    }
    for (const auto& column : layout_->columns) file.columns.push_back(column.description);
    return file;
  }

 private:
  const TableLayout* layout_;
  NumberColumn numbers_;
  Count values_ = 0;
  Tally blank_;  ///< Since the last row.
  Tally missing_;
  Tally short_;
  Tally hiding_;
  Tally summaries_;
  Count rows_from_first_summary_ = 0;
};

}  // namespace

ValueFile read_values(std::string_view text, const std::string& name, const ReadOptions& options) {
  try {
    const TableLayout layout = infer_layout(text, options);
    RowCollector rows(layout, options, std::count(text.begin(), text.end(), '\n') + 1);
    RecordReader reader(text, layout.delimiter);
    while (const Record* row = reader.next()) {
      if (row->line >= layout.first_data_line) rows.add(*row);
    }
    ValueFile file = std::move(rows).finish();
    for (auto& notice : file.notices) notice = fmt::format("{}: {}", printable(name), notice);
    return file;
  } catch (const Mistake& mistake) {
    throw InputError(fmt::format("{}: line {}: {}", printable(name), mistake.line, mistake.message));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", printable(name), error.what()));
  }
}

ValueFile read_value_file(const std::filesystem::path& path, const ReadOptions& options) {
  return read_values(read_text_file(path, max_value_file_bytes), input_name(path), options);
}

PriceRange default_range(const std::vector<double>& values) {
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  return values.empty() || (*least >= 0 && *greatest <= 1) ? PriceRange{0, 1} : PriceRange{*least, *greatest};
}

}  // namespace brokerage
