#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include <brokerage/sim/input/mistake.hpp>
#include <brokerage/sim/input/records.hpp>
#include <brokerage/sim/input/table_layout.hpp>
#include <brokerage/sim/input/table_sample.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// A row such as 1,5 is two fields or one number.
TableSample commas_or_one_column(const TableSample& commas, const TableSample& whole, const ReadOptions& options) {
  if (commas.rows_with_numbers == 0) return whole;
  const bool wants_a_later_column = std::any_of(options.columns.begin(), options.columns.end(), [](const auto& name) {
    return column_by_number(name).value_or(0) > 0;
  });
  const bool header_has_commas = commas.header && options.decimal != DecimalMark::comma &&
                                 !(whole.header && whole.header->line > commas.header->line &&
                                   whole.header->fields.front().find(',') == std::string::npos);
  if (header_has_commas || wants_a_later_column || commas.rows_with_numbers > whole.rows_with_numbers) return commas;
  if (whole.header || options.decimal || commas.rows_with_numbers < whole.rows_with_numbers) return whole;
  const auto& row = whole.rows.back();
  throw InputError(fmt::format(
      "a row such as {} on line {} is ambiguous: for one number add --decimal comma (or --decimal point, if the comma "
      "groups thousands), and for separate fields --delimiter comma",
      quote(row.fields.front()), row.line));
}

/// Blanks also stand within text and numbers, so they count only if the header fits, and nothing else does as well.
bool cut_by_blanks(const TableSample& blanks, const std::vector<const TableSample*>& rivals) {
  if (blanks.rows_with_numbers == 0) return false;
  const bool header_fits = blanks.header && blanks.header->fields.size() == blanks.width;
  if (blanks.header_has_the_names && header_fits) return true;
  const auto all_numbers = [](const TableSample& sample) { return sample.numeric_columns.size() == sample.width; };
  const auto is_worse = [&](const TableSample* rival) {
    return 2 * rival->rows_with_numbers < blanks.rows_with_numbers ||
           (all_numbers(blanks) && !all_numbers(*rival) && rival->delimiter == ',');
  };
  return (header_fits || all_numbers(blanks) ||
          (!blanks.header && blanks.first_data_line <= blanks.rows.front().line)) &&
         std::all_of(rivals.begin(), rivals.end(), is_worse);
}

TableSample sample_with_best_delimiter(std::string_view text, const ReadOptions& options) {
  const bool has_hint = text.starts_with("sep=") && text.substr(0, 6).find('\n') == 5;  // Excel's.
  if (options.delimiter || has_hint) {
    const TableSample told(text, options.delimiter ? *options.delimiter : text[4], options);
    const bool cuts =
        std::any_of(told.rows.begin(), told.rows.end(), [](const auto& row) { return row.fields.size() > 1; });
    return cuts ? told : TableSample(text, no_delimiter, options);
  }
  const TableSample tabs(text, '\t', options);
  const TableSample semicolons(text, ';', options);
  const TableSample pipes(text, '|', options);
  const TableSample commas(text, ',', options);
  TableSample whole(text, no_delimiter, options);
  for (const auto* sample : {&tabs, &semicolons, &commas, &pipes}) {
    if (sample->header_has_the_names) return *sample;
  }
  TableSample blanks(text, blank_delimiter, options);
  if (whole.header_has_the_names && (whole.rows_with_numbers > 0 || !blanks.has_row_names)) return whole;
  if (cut_by_blanks(blanks, {&tabs, &semicolons, &pipes, &commas, &whole})) return blanks;
  // Commas also occur within numbers and titles, so the other three need only cut half as many rows.
  const Count rivals = std::max({commas.rows_with_numbers, whole.rows_with_numbers, Count{1}});
  for (const auto* sample : {&tabs, &semicolons, &pipes}) {
    const bool only_commas_cut_the_header =
        commas.header && !sample->header && commas.rows_with_numbers >= sample->rows_with_numbers &&
        join(commas.header->fields, "").find(sample->delimiter) == std::string::npos;
    if (2 * sample->rows_with_numbers >= rivals && !only_commas_cut_the_header) return *sample;
  }
  return commas_or_one_column(commas, whole, options);
}

std::string describe_column(const TableSample& sample, std::size_t index) {
  const bool named = sample.header && index < sample.header->fields.size() && !sample.header->fields[index].empty();
  return fmt::format("column {}{}", index + 1, named ? " (" + quote(sample.header->fields[index]) + ")" : "");
}

std::string describe_columns(const TableSample& sample, const std::vector<std::size_t>& indices) {
  constexpr std::size_t most_listed = 12;
  std::vector<std::string> descriptions;
  for (std::size_t i = 0; i < indices.size() && i <= most_listed; ++i) {
    descriptions.push_back(i < most_listed ? describe_column(sample, indices[i]) : "...");
  }
  return join(descriptions, ", ");
}

std::size_t chosen_column(const TableSample& sample, const std::string& name, std::size_t width,
                          const std::string& flag) {
  const auto named = sample.columns_named(name);
  if (named.size() == 1) return named.front();
  if (!named.empty()) {
    throw InputError(fmt::format("the name {} is ambiguous between {}; give {} the number of one", quote(name),
                                 describe_columns(sample, named), flag));
  }
  if (const auto index = column_by_number(name); index && *index < width) return *index;
  throw InputError(fmt::format(
      "there is no column {}; {} takes a name from the header or a number from 1 to {}, and {}", quote(name), flag,
      width,
      sample.numeric_columns.empty() ? "no column holds numbers"
                                     : "numbers stand in " + describe_columns(sample, sample.numeric_columns)));
}

/// Whether a first column holds 1, 2, 3, ... or 0, 1, 2, ..., beside other cells that hold digits or nothing.
bool counts_the_rows(const TableSample& sample, std::size_t column) {
  const auto could_be_a_value = [](const std::string& cell) {
    return cell.empty() || cell.find_first_of("0123456789") != std::string::npos;
  };
  std::optional<Count> next;
  for (const auto& row : sample.rows) {
    if (row.line < sample.first_data_line) continue;
    if (!next) next = row.fields.front() == "0" ? 0 : 1;
    if (row.fields.front() != std::to_string((*next)++) ||
        std::none_of(row.fields.begin() + 1, row.fields.end(), could_be_a_value))
      return false;
  }
  return column == 0 && next > 2;
}

std::vector<std::size_t> chosen_columns(const TableSample& sample, const ReadOptions& options, std::size_t width) {
  std::vector<std::size_t> chosen;
  for (const auto& name : options.columns) chosen.push_back(chosen_column(sample, name, width, options.column_flag));
  if (chosen.size() == 2 && chosen[0] == chosen[1]) {
    throw InputError(
        fmt::format("{} is named twice; the two traders need two columns", describe_column(sample, chosen[0])));
  }
  if (!chosen.empty()) return chosen;
  const auto& last = sample.rows.back();
  if (sample.numeric_columns.empty()) {
    throw InputError(fmt::format(
        "no column holds numbers in a known form: line {} reads {}; see --delimiter if it has several fields",
        last.line, quote(join(last.fields, ", "))));
  }
  if (sample.numeric_columns.size() > 1) {
    const bool could_be_one = sample.delimiter == ',' && is_number(join(last.fields, ","));
    throw InputError(fmt::format("it is ambiguous where the valuations are: {} hold numbers; choose with --column{}",
                                 describe_columns(sample, sample.numeric_columns),
                                 could_be_one ? ", or add --decimal comma if a row is one number" : ""));
  }
  if (width > 1 && counts_the_rows(sample, sample.numeric_columns.front())) {
    throw InputError(
        fmt::format("it is ambiguous where the valuations are: only {} holds numbers, and it just counts the rows; "
                    "choose with --column",
                    describe_columns(sample, sample.numeric_columns)));
  }
  return sample.numeric_columns;
}

std::vector<TableLayout::Column> chosen_features(const TableSample& sample, const ReadOptions& options,
                                                 std::size_t width) {
  std::vector<TableLayout::Column> chosen;
  for (const auto& name : options.features) {
    if (sample.header && sample.columns_named(name).empty() && !column_by_number(name)) {
      std::vector<std::size_t> all(width);
      std::iota(all.begin(), all.end(), 0);
      throw InputError(fmt::format("there is no column {} for --feature; the file has {}", quote(name),
                                   describe_columns(sample, all)));
    }
    const std::size_t index = chosen_column(sample, name, width, "--feature");
    if (std::any_of(chosen.begin(), chosen.end(), [&](const auto& earlier) { return earlier.index == index; }))
      throw InputError(fmt::format("--feature names {} twice", describe_column(sample, index)));
    const std::string description = describe_column(sample, index);
    const bool named = sample.header && !sample.header->fields[index].empty() &&
                       sample.columns_named(sample.header->fields[index]).size() == 1;
    chosen.push_back({index, description, named ? sample.header->fields[index] : description});
  }
  return chosen;
}

/// A column of cells such as "12.5 per unit" may be the one that was meant.
std::optional<std::size_t> nearly_numeric_column(const TableSample& sample) {
  const auto starts_with_number = [](std::string_view cell) {
    const auto end =
        std::find_if(cell.begin(), cell.end(), [](char c) { return (c | ' ') >= 'a' && (c | ' ') <= 'z'; });
    return end != cell.end() &&
           is_number(trim(cell.substr(0, std::min<std::size_t>(end - cell.begin(), cell.find('/')))));
  };
  for (std::size_t column = 0; column < sample.width; ++column) {
    const auto nearly = std::count_if(sample.rows.begin(), sample.rows.end(), [&](const TableSample::Row& row) {
      return column < row.fields.size() && starts_with_number(row.fields[column]);
    });
    if (2 * nearly > sample.rows_with_numbers && column != sample.numeric_columns.front()) return column;
  }
  return std::nullopt;
}

/// The guesses that the user should know of.
std::vector<std::string> guesses_in(const TableSample& sample, const ReadOptions& options) {
  std::vector<std::string> notices;
  const auto titles = std::count_if(sample.rows.begin(), sample.rows.end(), [&](const TableSample::Row& row) {
    return row.line < (sample.header ? sample.header->line : sample.first_data_line);
  });
  if (const auto other = options.columns.empty() ? nearly_numeric_column(sample) : std::nullopt) {
    notices.push_back(fmt::format("read {}, as {} has text beside its numbers; choose with --column",
                                  describe_column(sample, sample.numeric_columns.front()),
                                  describe_column(sample, *other)));
  }
  if (sample.has_row_names)
    notices.emplace_back("the header is one field short, so the first field of each row was read as its name");
  if (titles > 0 && !options.header_line && !options.rows) {
    notices.push_back(fmt::format("passed over {} above the {} on line {}", counted(titles, "title line"),
                                  sample.header ? "header " + quote(join(sample.header->fields, ", ")) : "data",
                                  sample.header ? sample.header->line : sample.first_data_line));
  }
  if (!sample.header && sample.width > 1 && !options.header_line) {
    notices.push_back(fmt::format("read line {0} as data; if it is the header, add --header {0}",
                                  std::max(sample.first_data_line, sample.rows.front().line)));
  }
  if (sample.delimiter != no_delimiter || options.delimiter) return notices;
  const auto data = std::find_if(sample.rows.begin(), sample.rows.end(),
                                 [&](const auto& row) { return row.line >= sample.first_data_line; });
  const auto holds = [](char mark) {
    return [=](const TableSample::Row& row) { return row.fields.front().find(mark) != std::string::npos; };
  };
  if (!options.decimal && std::any_of(data, sample.rows.end(), holds(','))) {
    notices.emplace_back("read each row as one number; if its commas separate fields, add --delimiter comma");
  } else if (data != sample.rows.end() && std::all_of(data, sample.rows.end(), holds(' '))) {
    notices.push_back(fmt::format(
        "read a row such as {} as one number: spaces do not separate fields unless you add --delimiter blank",
        quote(data->fields.front())));
  }
  return notices;
}

/// A delimiter that cuts a row into too many fields finds no numbers, and so loses to none at all.
void refuse_too_many_fields(const TableSample& uncut) {
  for (const auto& row : uncut.rows) {
    const std::string& text = row.fields.front();
    for (const char delimiter : {',', ';', '\t', '|', blank_delimiter}) {
      if (static_cast<std::size_t>(std::count(text.begin(), text.end(), delimiter)) < max_record_fields) continue;
      try {
        RecordReader(text, delimiter).next();
      } catch (const Mistake& mistake) {
        throw Mistake{row.line, mistake.message};
      }
    }
  }
}

}  // namespace

TableLayout infer_layout(std::string_view text, const ReadOptions& options) {
  TableSample sample = sample_with_best_delimiter(text, options);
  if (sample.rows_with_numbers == 0) {
    // The sample stops short at a broken quote or an overlong row, which would then be the cause to name.
    RecordReader reader(text, sample.delimiter, options.rows.value_or(LineRange()));
    for (std::size_t i = 0; i <= sample.rows.size() && reader.next() != nullptr;) ++i;
    if (options.delimiter != no_delimiter) refuse_too_many_fields(sample);
  }
  if (sample.rows.empty()) throw InputError(options.rows ? "it has nothing within --rows" : "it is empty");
  if (options.header_line > 0 && !sample.header) {
    throw InputError(fmt::format("--header is {}, but no row near the top starts on that line", *options.header_line));
  }
  const std::size_t width = sample.header ? sample.header->fields.size() : std::max<std::size_t>(sample.width, 1);
  TableLayout layout = {sample.delimiter, sample.first_data_line, width, sample.width};
  layout.features = chosen_features(sample, options, width);
  const auto is_feature = [&](std::size_t index) {
    return std::any_of(layout.features.begin(), layout.features.end(),
                       [&](const auto& feature) { return feature.index == index; });
  };
  if (!std::all_of(sample.numeric_columns.begin(), sample.numeric_columns.end(), is_feature))
    std::erase_if(sample.numeric_columns, is_feature);
  for (const std::size_t index : chosen_columns(sample, options, width)) {
    if (is_feature(index)) {
      throw InputError(fmt::format("{} holds the valuations, so it cannot be a feature, which is known before them",
                                   describe_column(sample, index)));
    }
    layout.columns.push_back({index, describe_column(sample, index)});
  }
  layout.notices = guesses_in(sample, options);
  if (sample.header)
    layout.header.assign(sample.header->fields.begin() + (sample.has_row_names ? 1 : 0), sample.header->fields.end());
  return layout;
}

}  // namespace brokerage
