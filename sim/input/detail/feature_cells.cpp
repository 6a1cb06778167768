#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include <brokerage/sim/input/detail/feature_cells.hpp>
#include <brokerage/sim/input/detail/unicode.hpp>
#include <brokerage/sim/input/number_column.hpp>
#include <brokerage/sim/input/records.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {
namespace {

/// What follows the number in a text such as "1,248 CC", "35m²" or "15.6 in", or else nothing.
std::string_view unit_in(std::string_view text) {
  constexpr std::size_t longest_number = 32;
  for (std::string_view number = text.substr(0, longest_number); !number.empty(); number.remove_suffix(1)) {
    if (number.back() < '0' || number.back() > '9' || !is_number(number)) continue;
    const std::string_view unit = trim_cell(text.substr(number.size()));
    return unit.find_first_of("0123456789.,:+-") == 0 ? "" : unit;
  }
  return "";
}

}  // namespace

Count most_kinds(Count rows) {
  constexpr Count always_allowed = 10;
  return std::clamp<Count>(rows / 2, always_allowed, max_features);
}

void FeatureCells::add(std::string_view cell, Count line) {
  if (cell.empty()) return cells_.push_back(std::nan(""));
  const auto [entry, is_new] = index_.try_emplace(composed(cell), texts_.size());
  if (is_new) texts_.push_back({entry->first, line});
  ++texts_[entry->second].rows;
  ++filled_;
  cells_.push_back(static_cast<double>(entry->second));
}

FeatureColumn FeatureCells::finish(std::optional<DecimalMark> decimal, bool point_is_usual,
                                   std::vector<std::string>& notices) && {
  Count numbers_ahead = 0;
  const Text* first_word = nullptr;
  for (const Text& text : texts_) {
    const bool numeric = is_number(text.text);
    numbers_ahead += numeric ? text.rows : -text.rows;
    if (!numeric && first_word == nullptr) first_word = &text;
  }
  if (numbers_ahead <= 0) return std::move(*this).finish_text(decimal, point_is_usual, notices);
  if (first_word == nullptr) return numbers("", decimal, point_is_usual, notices);
  throw InputError(
      fmt::format("line {}, {}: {} is not a number, as most of this feature's cells are; if it marks a missing one, "
                  "name it with --missing",
                  first_word->first_line, column_.description, quote(first_word->text)));
}

FeatureColumn FeatureCells::finish_text(std::optional<DecimalMark> decimal, bool point_is_usual,
                                        std::vector<std::string>& notices) && {
  if (const std::string_view unit = usual_unit(); !unit.empty()) {
    const auto stray =
        std::find_if(texts_.begin(), texts_.end(), [&](const Text& t) { return unit_in(t.text) != unit; });
    if (stray == texts_.end()) {
      notices.push_back(fmt::format("read {} as numbers in the unit {}", column_.description, quote(unit)));
      return numbers(unit, decimal, point_is_usual, notices);
    }
    const std::string cause = fmt::format("line {}, {}: {} is not a number in the unit {}, as other cells are",
                                          stray->first_line, column_.description, quote(stray->text), quote(unit));
    if (std::ssize(texts_) > most_kinds(filled_)) throw InputError(cause + "; convert it, or name it with --missing");
    notices.push_back(cause + ", so each text was read as a kind");
  }
  FeatureColumn feature = {column_.name, std::move(cells_)};
  for (const Text& text : texts_) feature.labels.emplace_back(text.text);
  return feature;
}

FeatureColumn FeatureCells::numbers(std::string_view unit, std::optional<DecimalMark> decimal, bool point_is_usual,
                                    std::vector<std::string>& notices) {
  NumberColumn reading({.decimal = decimal}, texts_.size());
  for (const Text& text : texts_)
    reading.add({trim_cell(text.text.substr(0, text.text.rfind(unit))), text.first_line, column_.description});
  const std::vector<double> values = std::move(reading).finish(point_is_usual, notices);
  for (double& cell : cells_) {
    if (!std::isnan(cell)) cell = values[static_cast<std::size_t>(cell)];
  }
  return {column_.name, std::move(cells_)};
}

std::string_view FeatureCells::usual_unit() const {
  std::map<std::string_view, Count> rows_by_unit;
  for (const Text& text : texts_) rows_by_unit[unit_in(text.text)] += text.rows;
  for (const auto& [unit, rows] : rows_by_unit) {
    if (!unit.empty() && 2 * rows >= filled_) return unit;
  }
  return "";
}

}  // namespace brokerage
