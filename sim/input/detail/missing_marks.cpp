#include <fmt/format.h>

#include <brokerage/sim/input/detail/missing_marks.hpp>
#include <brokerage/sim/input/detail/unicode.hpp>
#include <brokerage/sim/input/mistake.hpp>
#include <brokerage/sim/input/records.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {

MissingMarks::MissingMarks(const ReadOptions& options) : decimal_(options.decimal) {
  for (const std::string& mark : options.missing) {
    const std::string_view word = trim_cell(mark);
    words_.insert(folded(word));
    const auto point = read_number(word, DecimalMark::point);
    const auto comma = read_number(word, DecimalMark::comma);
    if (point && comma && word.find(',') != std::string_view::npos) {
      throw InputError(
          fmt::format("--missing is {}, which is ambiguous; write {} or {}", quote(word), point->value, comma->value));
    }
    if (const auto number = point ? point : comma) numbers_.insert(number->value);
  }
}

bool MissingMarks::has_word(std::string_view cell) const {
  return !are_usual() && words_.contains(folded(cell)) && !is_number(cell);
}

bool MissingMarks::has_number(std::string_view cell, Count line) const {
  if (numbers_.empty()) return false;
  std::optional<bool> matches;
  for (const DecimalMark mark : {DecimalMark::point, DecimalMark::comma}) {
    const auto number = decimal_.value_or(mark) == mark ? read_number(cell, mark) : std::nullopt;
    if (!number) continue;
    if (matches && *matches != numbers_.contains(number->value)) {
      throw Mistake{line, fmt::format("it is ambiguous whether {} is a number of --missing; add --decimal point or "
                                      "--decimal comma",
                                      quote(cell))};
    }
    matches = numbers_.contains(number->value);
  }
  return matches.value_or(false);
}

}  // namespace brokerage
