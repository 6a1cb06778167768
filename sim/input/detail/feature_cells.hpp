#pragma once

#include <unordered_map>

#include <brokerage/sim/input/feature_column.hpp>
#include <brokerage/sim/input/records.hpp>
#include <brokerage/sim/input/table_layout.hpp>

namespace brokerage {

/// Collects a feature's cells. Only the end of the file shows whether they are numbers or text.
class FeatureCells {
 public:
  explicit FeatureCells(TableLayout::Column column) : column_(std::move(column)) {}

  void add(const Record& row);

  /// Throws an InputError if most cells are numbers, but not all. The last two arguments are NumberColumn's.
  FeatureColumn finish(std::optional<DecimalMark> decimal, bool point_is_usual, std::vector<std::string>& notices) &&;

 private:
  struct Text {
    std::string_view text;  ///< A key of the index.
    Count first_line;
    Count rows = 0;
  };

  TableLayout::Column column_;
  std::unordered_map<std::string, std::size_t> index_;
  std::vector<Text> texts_;  ///< The different ones.
  std::vector<double> cells_;
};

}  // namespace brokerage
