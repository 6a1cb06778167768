#pragma once

#include <array>

#include <brokerage/sim/input/records.hpp>
#include <brokerage/sim/input/table_layout.hpp>
#include <brokerage/sim/input/value_file.hpp>

namespace brokerage {

/// Follows the columns beside the values through the first rows, to tell which way time runs.
class DateWatch {
 public:
  explicit DateWatch(const TableLayout& layout);

  void add(const Record& row);

  /// A column that falls, or else one that rises. Times of day count only if no date ever changes.
  [[nodiscard]] std::optional<DateOrder> order() const;

 private:
  /// The steps of a sequence. Ties are none.
  struct Steps {
    std::optional<double> last;
    Count up = 0;
    Count down = 0;
    bool fits = true;  ///< No term was absent.

    void add(std::optional<double> next);

    /// From -1 if all go down to 1 if all go up.
    [[nodiscard]] double trend() const;
  };

  struct Column {
    std::size_t index;
    std::string name;
    bool named_as_time;  ///< Then a plain number, such as a year or a Unix time, is a date too.
    Count dates = 0;
    Count others = 0;
    std::array<Steps, 3> days = {};
    Steps seconds = {};

    void add(std::string_view cell);

    /// By the order of day, month and year that gives the clearest one.
    [[nodiscard]] double trend_of_days() const;
  };

  std::vector<Column> columns_;
  Count rows_ = 0;
};

}  // namespace brokerage
