#pragma once

#include <unordered_map>

#include <brokerage/sim/input/feature_column.hpp>
#include <brokerage/sim/input/table_layout.hpp>

namespace brokerage {

/// So many different texts can pass for kinds in a table of so many rows.
Count most_kinds(Count rows);

/// Collects a feature's cells. Only the end of the file shows whether they are numbers or text.
class FeatureCells {
 public:
  explicit FeatureCells(TableLayout::Column column) : column_(std::move(column)) {}

  /// An empty cell is missing.
  void add(std::string_view cell, Count line);

  /// Throws an InputError if most cells are numbers, but not all. The last two arguments are NumberColumn's.
  FeatureColumn finish(std::optional<DecimalMark> decimal, bool point_is_usual, std::vector<std::string>& notices) &&;

  /// The same if bare numbers count as text. The texts are kinds, unless all are numbers with one unit, such as 100 W.
  FeatureColumn finish_text(std::optional<DecimalMark> decimal, bool point_is_usual,
                            std::vector<std::string>& notices) &&;

 private:
  struct Text {
    std::string_view text;  ///< A key of the index.
    Count first_line;
    Count rows = 0;
  };

  /// Reads the texts as numbers, without `unit` at their ends.
  FeatureColumn numbers(std::string_view unit, std::optional<DecimalMark> decimal, bool point_is_usual,
                        std::vector<std::string>& notices);

  /// That of at least half the cells, or else empty.
  [[nodiscard]] std::string_view usual_unit() const;

  TableLayout::Column column_;
  std::unordered_map<std::string, std::size_t> index_;
  std::vector<Text> texts_;  ///< The different ones.
  std::vector<double> cells_;
  Count filled_ = 0;  ///< The cells that are not missing.
};

}  // namespace brokerage
