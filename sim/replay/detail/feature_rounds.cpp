#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include <brokerage/sim/input/detail/feature_cells.hpp>
#include <brokerage/sim/input/detail/unicode.hpp>
#include <brokerage/sim/replay/detail/feature_rounds.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {
namespace {

void require_a_cell_for(std::size_t rows, const FeatureColumn& column) {
  if (column.cells.size() != rows) {
    throw InputError(fmt::format("the feature {} has {}, and the values have {}", quote(column.name),
                                 counted(std::ssize(column.cells), "row"), rows));
  }
  for (const double cell : column.cells) {
    const bool is_a_label = cell >= 0 && cell < static_cast<double>(column.labels.size()) && cell == std::floor(cell);
    if (std::isnan(cell) || (column.labels.empty() ? std::abs(cell) <= 1e300 : is_a_label)) continue;
    throw InputError(fmt::format("the feature {} holds {}, which is not {}", quote(column.name), cell,
                                 column.labels.empty() ? "a number up to 1e300" : "the index of a label"));
  }
}

/// As in id, item_id and itemId, but not in bid or BID.
bool is_called_id(std::string_view name) {
  if (name.size() < 2 || lower_case(name.substr(name.size() - 2)) != "id") return false;
  if (name.size() == 2) return true;
  const char before = name[name.size() - 3];
  return std::string_view("_- .").find(before) != std::string_view::npos ||
         (before >= 'a' && before <= 'z' && name[name.size() - 2] == 'I');
}

void require_kinds_to_recur(const FeatureColumn& column) {
  if (column.labels.empty() && !is_called_id(column.name)) return;
  std::vector<double> cells = column.cells;
  std::erase_if(cells, [](double cell) { return std::isnan(cell); });
  std::sort(cells.begin(), cells.end());
  const Count different = std::unique(cells.begin(), cells.end()) - cells.begin();
  if (different <= most_kinds(std::ssize(cells))) return;
  // Dates and measures hardly recur either, but they start with a digit.
  const auto is_word = [](const std::string& label) { return label.find_first_of("0123456789") != 0; };
  const bool are_names =
      is_called_id(column.name) ||
      (10 * different >= 9 * std::ssize(cells) && std::all_of(column.labels.begin(), column.labels.end(), is_word));
  throw InputError(fmt::format(
      "the feature {} has {} different values in {} rows{}; a broker can learn only from kinds that recur, "
      "at most {} of them",
      quote(column.name), different, cells.size(),
      are_names ? ", as a column of names or ids has" : ", and each text is a kind, so group them", max_features));
}

/// Each row with the next that has the same features, in the order of the later ones.
std::vector<double> paired_by(const std::vector<FeatureColumn>& columns, const std::vector<double>& rows) {
  const auto is_before = [&](double one, double other) {
    for (const FeatureColumn& column : columns) {
      const double first = column.cells[static_cast<std::size_t>(one)];
      const double second = column.cells[static_cast<std::size_t>(other)];
      if (first != second) return first < second;
    }
    return false;
  };
  std::set<double, decltype(is_before)> waiting(is_before);
  std::vector<double> pairs;
  for (const double row : rows) {
    const auto [partner, is_alone] = waiting.insert(row);
    if (is_alone) continue;
    pairs.insert(pairs.end(), {*partner, row});
    waiting.erase(partner);
  }
  if (!pairs.empty()) return pairs;
  throw InputError(
      fmt::format("no two of the {} rows have the same features, so none makes a round; choose coarser "
                  "features, or give two columns of values",
                  rows.size()));
}

std::optional<std::string> notice_of_lookalikes(const FeatureColumn& column) {
  std::map<std::string, std::string_view> spellings;
  for (const std::string& label : column.labels) {
    std::string plain = folded(label);
    std::erase_if(plain, [](char c) { return c == ' ' || c == '.'; });
    const auto [earlier, is_new] = spellings.try_emplace(plain, label);
    if (is_new) continue;
    return fmt::format("the feature {} has both {} and {}, which count as different kinds", quote(column.name),
                       quote(earlier->second), quote(label));
  }
  return std::nullopt;
}

}  // namespace

FeatureRounds::FeatureRounds(std::vector<double>& values, const ReplayOptions& options, const Order& put_in_order)
    : columns_(&options.features) {
  const std::size_t in_a_row = options.two_columns ? 2 : 1;
  const std::size_t rows = values.size() / in_a_row;
  if (options.two_columns && options.shuffle)
    throw InputError("--shuffle would part the values of a row from its features; use --shuffle-rows");
  if (!options.two_columns && options.rule == TradeRule::fixed_roles)
    throw InputError("with features, sellers and buyers need a column each");
  for (const FeatureColumn& column : *columns_) {
    require_a_cell_for(rows, column);
    require_kinds_to_recur(column);
  }

  std::vector<double> places;  // Of the values.
  for (std::size_t place = 0; place < rows * in_a_row; ++place) {
    const auto lacks = [&](const FeatureColumn& column) { return std::isnan(column.cells[place / in_a_row]); };
    if (std::none_of(columns_->begin(), columns_->end(), lacks)) places.push_back(static_cast<double>(place));
  }
  if (places.empty()) throw InputError(fmt::format("none of the {} rows with values has all its features", rows));
  const std::size_t complete = places.size() / in_a_row;
  put_in_order(places);
  if (!options.two_columns) places = paired_by(*columns_, places);
  for (std::size_t i = 0; i < places.size(); i += 2) rows_.push_back(static_cast<std::size_t>(places[i]) / in_a_row);
  for (double& place : places) place = values[static_cast<std::size_t>(place)];
  values = std::move(places);

  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  summary_ = {.incomplete = static_cast<Count>(rows - complete),
              .unpaired = static_cast<Count>(complete - values.size() / in_a_row),
              .last_row = rows_.back(),
              .played = {*least, *greatest}};
  for (const FeatureColumn& column : *columns_) column.labels.empty() ? encode_numbers(column) : encode_labels(column);
  if (std::ssize(summary_.names) > max_features) {
    throw InputError(fmt::format("there are {} features, with one for each value of a text, and the limit is {}",
                                 summary_.names.size(), max_features));
  }
  shown_.resize(summary_.names.size());
}

void FeatureRounds::add_notices(std::vector<std::string>& notices) const {
  if (summary_.incomplete > 0)
    notices.push_back(fmt::format("skipped {} with a missing feature", counted(summary_.incomplete, "row")));
  if (summary_.unpaired > 0)
    notices.push_back(
        fmt::format("skipped {} that found no partner with the same features", counted(summary_.unpaired, "row")));
  for (const FeatureColumn& column : *columns_) {
    if (const auto notice = notice_of_lookalikes(column)) notices.push_back(*notice);
  }
}

void FeatureRounds::encode_numbers(const FeatureColumn& column) {
  const auto [least, greatest] = std::minmax_element(
      rows_.begin(), rows_.end(), [&](std::size_t a, std::size_t b) { return column.cells[a] < column.cells[b]; });
  encodings_.push_back({{column.cells[*least], column.cells[*greatest]}, {summary_.names.size()}});
  summary_.names.push_back(column.name);
}

// In the order of the texts, so that the order of the rows does not matter.
void FeatureRounds::encode_labels(const FeatureColumn& column) {
  std::set<std::pair<std::string_view, std::size_t>> played;
  for (const std::size_t row : rows_) {
    const auto label = static_cast<std::size_t>(column.cells[row]);
    played.emplace(column.labels[label], label);
  }
  Encoding& encoding = encodings_.emplace_back();
  encoding.places.resize(column.labels.size());
  for (const auto& [text, label] : played) {
    encoding.places[label] = summary_.names.size();
    summary_.names.push_back(fmt::format("{}={}", column.name, text));
  }
}

std::span<const double> FeatureRounds::of_row(std::size_t row) {
  std::fill(shown_.begin(), shown_.end(), 0.0);
  for (std::size_t i = 0; i < encodings_.size(); ++i) {
    const auto& [ends, places] = encodings_[i];
    const FeatureColumn& column = (*columns_)[i];
    if (!column.labels.empty()) {
      shown_[places[static_cast<std::size_t>(column.cells[row])]] = 1;
    } else if (ends.low < ends.high) {
      shown_[places.front()] = (column.cells[row] - ends.low) / (ends.high - ends.low);
    }
  }
  return shown_;
}

}  // namespace brokerage
