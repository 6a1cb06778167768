#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/input/detail/feature_cells.hpp>
#include <brokerage/sim/input/number_column.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {

void FeatureCells::add(const Record& row) {
  const std::string_view cell = column_.index < row.fields.size() ? row.fields[column_.index] : "";
  if (is_missing(cell)) return cells_.push_back(std::nan(""));
  const auto [entry, is_new] = index_.try_emplace(std::string(cell), texts_.size());
  if (is_new) texts_.push_back({entry->first, row.line});
  ++texts_[entry->second].rows;
  cells_.push_back(static_cast<double>(entry->second));
}

FeatureColumn FeatureCells::finish(std::optional<DecimalMark> decimal, bool point_is_usual,
                                   std::vector<std::string>& notices) && {
  FeatureColumn feature = {column_.name, std::move(cells_)};
  Count numbers_ahead = 0;
  const Text* first_word = nullptr;
  for (const Text& text : texts_) {
    const bool numeric = is_number(text.text);
    numbers_ahead += numeric ? text.rows : -text.rows;
    if (!numeric && first_word == nullptr) first_word = &text;
  }
  if (numbers_ahead <= 0) {
    for (const Text& text : texts_) feature.labels.emplace_back(text.text);
    return feature;
  }
  if (first_word != nullptr) {
    throw InputError(
        fmt::format("line {}, {}: {} is not a number, as most of this feature's cells are; leave a missing one "
                    "empty or NA",
                    first_word->first_line, column_.description, quote(first_word->text)));
  }
  NumberColumn reading({.decimal = decimal}, texts_.size());
  for (const Text& text : texts_) reading.add({text.text, text.first_line, column_.description});
  const std::vector<double> numbers = std::move(reading).finish(point_is_usual, notices);
  for (double& cell : feature.cells) {
    if (!std::isnan(cell)) cell = numbers[static_cast<std::size_t>(cell)];
  }
  return feature;
}

}  // namespace brokerage
