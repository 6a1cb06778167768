#include <algorithm>
#include <utility>

#include <boost/circular_buffer.hpp>
#include <fmt/format.h>

#include <brokerage/sim/input/detail/date_watch.hpp>
#include <brokerage/sim/input/detail/feature_cells.hpp>
#include <brokerage/sim/input/detail/missing_marks.hpp>
#include <brokerage/sim/input/detail/other_formats.hpp>
#include <brokerage/sim/input/late_values.hpp>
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
/// have them, or if a shift could not have left the last field empty. Between blanks, any field may be the absent one.
bool is_aligned(const Record& row, const TableLayout& layout) {
  const std::size_t size = row.fields.size();
  if (size == layout.width) return true;
  std::size_t last_read = 0;
  for (const auto& column : layout.columns) last_read = std::max(last_read, column.index);
  if (size < layout.width) return size > last_read && layout.delimiter != blank_delimiter;
  return (size == layout.usual_width || last_read + 1 == layout.width) &&
         std::all_of(row.fields.begin() + static_cast<Count>(layout.width), row.fields.end(),
                     [](std::string_view field) { return field.empty(); });
}

Mistake misaligned(const Record& row, const TableLayout& layout) {
  const bool is_long = row.fields.size() > layout.width;
  return {row.line,
          fmt::format("the row has {} and the table {}; {} (see also --delimiter and --rows)",
                      counted(std::ssize(row.fields), "field"), counted(static_cast<Count>(layout.width), "column"),
                      is_long ? "a field that holds the delimiter needs quotes"
                              : layout.columns.back().description + " may be absent")};
}

/// Whether each line of a record could be a row, as when two stray quotes pair up.
bool may_hide_rows(const Record& row, const TableLayout& layout) {
  if (layout.width == 1 || row.text.find('\n') >= row.text.size() - 1) return false;
  for (std::string_view rest = row.text; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    const auto cuts = static_cast<std::size_t>(std::count(line.begin(), line.end(), layout.delimiter));
    if (!line.empty() && cuts + 1 < layout.width) return false;
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  return true;
}

void require_answer(std::string_view cell, Count line, const std::string& column) {
  for (const DecimalMark mark : {DecimalMark::point, DecimalMark::comma}) {
    if (const auto number = read_number(cell, mark); number && (number->value == 0 || number->value == 1)) return;
  }
  throw Mistake{
      line, fmt::format("{} holds {}, which is no answer; give yes/no, y/n, true/false or 1/0", column, quote(cell))};
}

/// Takes the rows below the header one by one.
class RowCollector {
 public:
  RowCollector(const TableLayout& layout, const ReadOptions& options, Count lines)
      : layout_(&layout),
        numbers_(options, std::min(lines * std::ssize(layout.columns), max_values)),
        header_rows_{layout.header},
        dates_(layout),
        features_(layout.features.begin(), layout.features.end()),
        marks_(options),
        decimal_(options.decimal),
        answers_(options.answers) {}

  void add(const Record& row) {
    if (row.is_comment) return skip(comments_, row);
    if (row.is_blank()) return blank_.add(numbers_.empty() ? 0 : 1, row.line);
    const bool aligned = is_aligned(row, *layout_);
    if (aligned && holds_values(row)) return take(row);
    if (is_part_of_header(row)) return skip(further_headers_, row);
    if (!is_note(row, aligned)) return refuse(row, aligned);
    if (footer_.count == 0 && aligned) first_note_.assign(row.fields.begin(), row.fields.end());
    skip(footer_, row);
  }

  ValueFile finish(bool end_was_chosen) && {
    if (numbers_.empty()) throw InputError(layout_->columns.front().description + " has no values to play");
    ValueFile file = {{}, layout_->notices};
    file.values = std::move(numbers_).finish(layout_->delimiter != ';', file.notices);
    for (FeatureCells& cells : features_)
      file.features.push_back(std::move(cells).finish(decimal_, layout_->delimiter != ';', file.notices));
    const auto tell = [&](const Tally& tally, const char* verb, const char* noun, const char* how) {
      if (tally.count > 0)
        file.notices.push_back(
            fmt::format("{} {}{}, the first on line {}", verb, counted(tally.count, noun), how, tally.first_line));
    };
    tell(missing_, "skipped", marks_.are_usual() ? "empty or NA cell" : "empty or marked cell",
         layout_->columns.size() == 2 ? ", each with its row" : "");
    tell(comments_, "skipped", "comment", "");
    tell(further_headers_, "skipped", "further row", " of labels or units");
    tell(footer_, "skipped", "line", " of text below the values");
    tell(short_, "read", "short row", " as if the last fields were empty");
    tell(hiding_, "read", "field", " that seems to hold further rows (check its quotes)");
    if (!end_was_chosen && !answers_) doubt_the_end(file);
    for (const auto& column : layout_->columns) file.columns.push_back(column.description);
    const auto [least, greatest] = std::minmax_element(file.values.begin(), file.values.end());
    file.read = {"", join(file.columns, " and "), lines_, std::ssize(file.values), skipped_, *least, *greatest};
    file.dates = dates_.order();
    file.lines = std::move(all_lines_);
    file.rows_with_gaps = skipped_ - comments_.count - further_headers_.count - footer_.count;
    return file;
  }

 private:
  void skip(Tally& kind, const Record& row) {
    kind.add(1, row.line);
    ++skipped_;
  }

  /// By their looks alone: a cell that starts or ends with a digit goes on to be parsed, once.
  [[nodiscard]] bool holds_values(const Record& row) const {
    return !repeats_header(row) &&
           std::all_of(layout_->columns.begin(), layout_->columns.end(), [&](const auto& column) {
             const std::string_view cell = row.fields[column.index];
             const bool may_be_a_unit = numbers_.empty() && (is_unit(cell) || row.fields.front().empty());
             return (!cell.empty() && cell.front() >= '0' && cell.front() <= '9' && blank_.count == 0 &&
                     !may_be_a_unit) ||
                    !is_label(cell) || marks_.has_word(cell);
           });
  }

  [[nodiscard]] bool repeats_header(const Record& row) const {
    return std::any_of(header_rows_.begin(), header_rows_.end(), [&](const auto& head) {
      return std::equal(head.begin(), head.end(), row.fields.begin(), row.fields.end());
    });
  }

  /// The header again, or up to two rows of units or questions straight below it.
  bool is_part_of_header(const Record& row) {
    if (repeats_header(row)) return true;
    const bool could_be_a_bad_value = layout_->width == 1 && !is_unit(row.fields.front()) &&
                                      row.text.find_first_of("0123456789") != std::string_view::npos;
    if (layout_->header.empty() || !numbers_.empty() || header_rows_.size() > 2 || could_be_a_bad_value ||
        row.fields.size() != layout_->width || std::any_of(row.fields.begin(), row.fields.end(), is_number))
      return false;
    header_rows_.emplace_back(row.fields.begin(), row.fields.end());
    return true;
  }

  /// Text that may be a footer, if no values follow: it is set off by a blank row, or is a phrase in one field.
  [[nodiscard]] bool is_note(const Record& row, bool aligned) const {
    const bool is_phrase = !aligned && (row.fields.size() == 1 || layout_->delimiter == blank_delimiter) &&
                           row.text.find(' ') != std::string_view::npos;
    const bool is_set_off = blank_.count > 0 || footer_.count > 0;
    const auto has_value = [&](const auto& column) {
      return column.index < row.fields.size() && is_number(row.fields[column.index]);
    };
    return !numbers_.empty() &&
           (is_set_off || (is_phrase && std::none_of(row.fields.begin(), row.fields.end(), is_number))) &&
           std::none_of(layout_->columns.begin(), layout_->columns.end(), has_value);
  }

  void refuse(const Record& row, bool aligned) {
    if (!aligned) throw misaligned(row, *layout_);
    take(row);  // Which names the cell.
  }

  /// Values follow, so it was no footer.
  void refuse_first_note() {
    for (const auto& column : layout_->columns) {
      if (column.index < first_note_.size() && !marks_.match(first_note_[column.index], footer_.first_line))
        numbers_.add({first_note_[column.index], footer_.first_line, column.description});  // Which names the cell.
    }
    throw Mistake{footer_.first_line,
                  "text stands between the values; remove it, start it with #, or choose the lines with --rows"};
  }

  void take(const Record& row) {
    if (footer_.count > 0) refuse_first_note();
    if (const Tally blank = std::exchange(blank_, {}); blank.count > 0) {
      after_blank_.add(1, row.line);
      if (layout_->width == 1) missing_.add(blank.count, blank.first_line);  // There, a blank row is an empty cell.
    }
    if (row.fields.size() < layout_->width) short_.add(1, row.line);
    if (may_hide_rows(row, *layout_)) hiding_.add(1, row.line);
    const auto& columns = layout_->columns;
    const auto is_gap = [&](const auto& column) { return marks_.match(row.fields[column.index], row.line); };
    const auto gaps = std::count_if(columns.begin(), columns.end(), is_gap);
    for (const auto& column : columns) {
      const std::string_view cell = row.fields[column.index];
      if (answers_ && !is_gap(column)) require_answer(cell, row.line, column.description);
      // A value whose partner is missing is left out, but must still be one.
      if (gaps == 0 || !(is_gap(column) || is_number(cell))) numbers_.add({cell, row.line, column.description});
    }
    if (gaps > 0) {
      missing_.add(gaps, row.line);
      ++skipped_;
      return;
    }
    dates_.add(row);
    for (std::size_t i = 0; i < features_.size(); ++i) {
      const std::size_t index = layout_->features[i].index;
      const std::string_view cell = index < row.fields.size() ? row.fields[index] : "";
      features_[i].add(marks_.match(cell, row.line) ? "" : cell, row.line);
    }
    if (answers_ || !features_.empty()) all_lines_.push_back(row.line);
    if (last_lines_.empty()) lines_.first = row.line;
    last_lines_.push_back(lines_.last = row.line);
    if ((values_ += std::ssize(columns)) > max_values) {
      throw Mistake{row.line, fmt::format("there are more values than the limit of {}", max_values)};
    }
  }

  /// Totals and statistics stand at the end of a table, and often below its only blank row.
  void doubt_the_end(ValueFile& file) const {
    const auto doubt = [&](Count line, const std::string& why) {
      file.notices.push_back(fmt::format("the value on line {} {}; if it is no valuation, add --rows {}-{}", line, why,
                                         lines_.first, line - 1));
    };
    const auto summary =
        find_late_summary(file.values, layout_->columns.size(), {last_lines_.begin(), last_lines_.end()});
    const bool set_off = after_blank_.count == 1 && after_blank_.first_line >= last_lines_.front() &&
                         after_blank_.first_line <= lines_.last;
    if (set_off && (!summary || summary->line != after_blank_.first_line))
      doubt(after_blank_.first_line, "starts a short block below the table");
    if (summary) doubt(summary->line, fmt::format("is the {} of those before it", summary->is));
  }

  const TableLayout* layout_;
  NumberColumn numbers_;
  std::vector<std::vector<std::string>> header_rows_;  ///< The header, and the rows of units below it.
  DateWatch dates_;
  std::vector<FeatureCells> features_;
  MissingMarks marks_;
  std::optional<DecimalMark> decimal_;
  bool answers_;
  std::vector<Count> all_lines_;
  Count values_ = 0;
  Count skipped_ = 0;
  LineRange lines_;
  boost::circular_buffer<Count> last_lines_{late_rows};
  Tally blank_;  ///< Since the last row of values.
  Tally after_blank_;
  Tally missing_;
  Tally comments_;
  Tally further_headers_;
  Tally footer_;
  std::vector<std::string> first_note_;  ///< Its fields, if they fit the columns.
  Tally short_;
  Tally hiding_;
};

}  // namespace

ValueFile read_values(std::string_view text, const std::string& name, const ReadOptions& options) {
  try {
    // With --rows, the user may have picked a table out of other text.
    if (const auto format = text_format_of(text); format && !options.rows)
      throw InputError("it " + refusal_of(*format));
    const TableLayout layout = infer_layout(text, options);
    RowCollector rows(layout, options, std::count(text.begin(), text.end(), '\n') + 1);
    const LineRange wanted = options.rows.value_or(LineRange());
    RecordReader reader(text, layout.delimiter, wanted);
    if (options.answers) reader.read_answers_below(options.columns.at(0));
    while (const Record* row = reader.next()) {
      if (row->line >= std::max(layout.first_data_line, wanted.first)) rows.add(*row);
    }
    ValueFile file = std::move(rows).finish(wanted.last != LineRange().last);
    file.read.file = name;
    for (auto& notice : file.notices) notice = fmt::format("{}: {}", printable(name), notice);
    return file;
  } catch (const Mistake& mistake) {
    throw InputError(fmt::format("{}: line {}: {}", printable(name), mistake.line, mistake.message));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", printable(name), error.what()));
  }
}

ValueFile read_value_file(const std::filesystem::path& path, const ReadOptions& options) {
  const DecodedText decoded = read_text_file(path, max_value_file_bytes, options.encoding);
  try {
    ValueFile file = read_values(decoded.text, input_name(path), options);
    if (const auto notice = answers_notice(file.values))
      file.notices.push_back(printable(file.read.file) + ": " + *notice);
    return file;
  } catch (const InputError& error) {
    if (!decoded.by_default_code_page) throw;
    throw InputError(
        fmt::format("{}. The file is not Unicode, and was read as Windows-1252: see --encoding", error.what()));
  }
}

std::optional<std::string> answers_notice(const std::vector<double>& values) {
  if (!std::all_of(values.begin(), values.end(), [](double value) { return value == 0 || value == 1; }))
    return std::nullopt;
  return "every value is 0 or 1, so these look like answers, not valuations; `brokerage start` runs a broker on "
         "answers";
}

PriceRange default_range(const std::vector<double>& values) {
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  return values.empty() || (*least >= 0 && *greatest <= 1) ? PriceRange{0, 1} : PriceRange{*least, *greatest};
}

void require_within(const std::vector<double>& values, PriceRange range) {
  for (const double value : values) {
    if (std::isfinite(range.high - range.low) && range.low <= value && value <= range.high) continue;
    throw InputError(
        fmt::format("the value {} must lie in a finite range, which is {} to {}", value, range.low, range.high));
  }
}

}  // namespace brokerage
