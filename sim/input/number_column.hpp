#pragma once

#include <array>

#include <brokerage/sim/input/read_options.hpp>

namespace brokerage {

/// Collects the numbers of a file, which share one decimal mark and one currency. A cell such as 1,234 has two
/// readings, so both marks are followed until a cell rules one out.
class NumberColumn {
 public:
  struct Cell {
    std::string_view text;
    Count line;
    std::string_view column;  ///< Its description. Outlives the NumberColumn.
  };

  /// Makes room for `expected` values.
  NumberColumn(const ReadOptions& options, std::size_t expected);

  /// Throws an InputError that starts with the cell's line and column.
  void add(const Cell& cell);

  [[nodiscard]] bool empty() const { return values_.empty(); }

  /// The values, unless the mark is still ambiguous or a value is out of range. `point_is_usual` lets a file whose
  /// every value looks like 1.234 be read with decimal points.
  std::vector<double> finish(bool point_is_usual, std::vector<std::string>& notices) &&;

 private:
  struct Reading {
    DecimalMark mark;
    std::string ruled_out_by = {};  ///< Empty while the reading is possible.
    Count rounded = 0;
    std::string out_of_range = {};  ///< The error for the first such value.
  };

  void rule_out(Reading& reading, const Cell& cell);
  void keep(Reading& reading, const WrittenNumber& number, const Cell& cell);
  [[noreturn]] void reject(const Cell& cell) const;

  std::optional<PriceRange> range_;
  bool header_is_known_;  ///< It is given, or holds a name that was asked for.
  std::array<Reading, 2> readings_ = {Reading{DecimalMark::point}, Reading{DecimalMark::comma}};
  std::vector<double> values_;                            ///< By the first reading that is still possible.
  std::vector<std::pair<std::size_t, double>> by_comma_;  ///< Where the second differs, while both are.
  std::string_view currency_;
  Count ambiguous_with_point_ = 0;
  std::string first_ambiguous_;
};

}  // namespace brokerage
