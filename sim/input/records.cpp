#include <algorithm>
#include <array>
#include <iterator>
#include <new>

#include <csv.h>
#include <fmt/format.h>

#include <brokerage/sim/input/mistake.hpp>
#include <brokerage/sim/input/records.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {

struct RecordReader::Parser {
  csv_parser state{};
  std::string bytes;              ///< Of the record's fields, end to end.
  std::vector<std::size_t> ends;  ///< Of each field in `bytes`.
  bool record_ended = false;

  void start_record() {
    bytes.clear();
    ends.clear();
    record_ended = false;
  }

  /// Reads a line anew, with its quotes as plain text.
  void restart_without_quotes(std::string_view line) {
    csv_fini(&state, nullptr, nullptr, nullptr);
    start_record();
    csv_set_quote(&state, 1);  // A character that text does not hold; 0 is no_delimiter.
    feed(line);
    feed("\n");
    csv_set_quote(&state, CSV_QUOTE);
  }

  /// False if the text breaks the rules that are in force.
  bool feed(std::string_view text) {
    std::string untabbed;
    if (csv_get_delim(&state) == blank_delimiter && text.find('\t') != std::string_view::npos) {
      std::replace_copy(text.begin(), text.end(), std::back_inserter(untabbed), '\t', ' ');
      text = untabbed;
    }
    const auto on_field = [](void* field, std::size_t size, void* self) {
      auto& parser = *static_cast<Parser*>(self);
      if (field == nullptr) return;  // Between two blanks.
      parser.bytes.append(static_cast<const char*>(field), size);
      parser.ends.push_back(parser.bytes.size());
    };
    const auto on_record = [](int /*terminator*/, void* self) { static_cast<Parser*>(self)->record_ended = true; };
    if (csv_parse(&state, text.data(), text.size(), on_field, on_record, this) == text.size()) return true;
    if (csv_error(&state) != CSV_EPARSE) throw std::bad_alloc();
    return false;
  }
};

bool Record::is_blank() const {
  const bool is_rule = text.find_first_not_of("-=+:| \t\n") == std::string_view::npos &&
                       (text.find("---") != std::string_view::npos || text.find("===") != std::string_view::npos);
  return is_rule || std::all_of(fields.begin(), fields.end(), [](std::string_view field) { return field.empty(); });
}

RecordReader::RecordReader(std::string_view text, char delimiter, LineRange rows)
    : rest_(text), rows_(rows), parser_(std::make_unique<Parser>()) {
  csv_init(&parser_->state, 0);
  csv_set_delim(&parser_->state, static_cast<unsigned char>(delimiter));
  csv_set_blk_size(&parser_->state, 1 << 18);
}

RecordReader::~RecordReader() { csv_free(&parser_->state); }

// A stray quote within a line, as in 5" disk or "Palm" M515, is text. Once a record runs over a line the rules are
// strict, since an unclosed quote would otherwise swallow rows unseen.
void RecordReader::read_record() {
  Parser& parser = *parser_;
  const int options = CSV_REPALL_NL | (csv_get_delim(&parser.state) == blank_delimiter ? CSV_EMPTY_IS_NULL : 0);
  const bool is_one_line = lines_read_ + 1 < rows_.first || rest_.starts_with("# ");
  parser.start_record();

  record_.line = lines_read_ + 1;
  const auto unclosed = [&] {
    return Mistake{record_.line, "a quote opens in this row and is not closed at the end of its field"};
  };
  for (std::size_t size = 0; !parser.record_ended; ++lines_read_) {
    if (rest_.empty()) throw unclosed();
    const std::string_view line = rest_.substr(0, rest_.substr(0, max_record_bytes + 1).find('\n'));
    csv_set_opts(&parser.state, size == 0 ? options : options | CSV_STRICT);
    if ((size += line.size() + 1) > max_record_bytes) {
      throw Mistake{record_.line, fmt::format("the row is longer than the limit of {} MiB for a row or a field; is a "
                                              "quote left open?",
                                              max_record_bytes >> 20)};
    }
    if (!parser.feed(line) || !parser.feed("\n")) throw unclosed();
    if (!parser.record_ended && size == line.size() + 1 &&
        (is_one_line || std::count(line.begin(), line.end(), '"') % 2 == 0)) {
      parser.restart_without_quotes(line);
    }
    rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
  }
  if (parser.ends.size() > max_record_fields) {
    throw Mistake{record_.line, fmt::format("the row has more than the limit of {} fields", max_record_fields)};
  }
}

// A row such as #12,50.5 or #N/A is data.
void RecordReader::mark_comment() {
  auto& fields = record_.fields;
  const auto is_value = [](std::string_view cell) {
    return is_number(cell) || (!cell.empty() && is_missing(cell)) || is_spreadsheet_error(cell);
  };
  record_.is_comment = record_.text.starts_with('#') &&
                       (record_.text.starts_with("# ") || std::none_of(fields.begin(), fields.end(), is_value));
  if (!record_.is_comment) return;
  fields.front() =
      trim_cell(fields.front().substr(std::min(fields.front().find_first_not_of('#'), fields.front().size())));
  if (csv_get_delim(&parser_->state) == blank_delimiter && fields.front().empty() && fields.size() > 1)
    fields.erase(fields.begin());
}

const Record* RecordReader::next() {
  if (rest_.empty() || lines_read_ >= rows_.last) return nullptr;
  const std::string_view start_of_record = rest_;
  read_record();
  const Parser& parser = *parser_;
  record_.text = start_of_record.substr(0, start_of_record.size() - rest_.size());
  record_.fields.clear();
  std::size_t start = 0;
  for (const std::size_t end : parser.ends) {
    record_.fields.push_back(trim_cell(std::string_view(parser.bytes).substr(start, end - start)));
    start = end;
  }
  mark_comment();
  if (!name_of_answers_.empty()) spell_answers_as_digits();
  return &record_;
}

void RecordReader::read_answers_below(std::string_view name) { name_of_answers_ = lower_case(name); }

void RecordReader::spell_answers_as_digits() {
  const auto is_the_name = [&](std::string_view field) { return lower_case(field) == name_of_answers_; };
  if (std::any_of(record_.fields.begin(), record_.fields.end(), is_the_name)) return;
  for (std::string_view& field : record_.fields) {
    if (const auto answer = read_answer(field)) field = *answer ? "1" : "0";
  }
}

std::string_view trim_cell(std::string_view text) {
  constexpr std::array<std::string_view, 8> spaces = {" ",      "\t",     "\n",     "\u00A0",
                                                      "\u2009", "\u202F", "\u200B", "\uFEFF"};
  const auto is_plain = [](char c) { return c > ' ' && c <= '~'; };
  for (std::size_t size = 0; size != text.size() && !text.empty();) {
    if (is_plain(text.front()) && is_plain(text.back())) break;
    size = text.size();
    for (const auto space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

}  // namespace brokerage
