#pragma once

#include <set>

#include <brokerage/sim/input/read_options.hpp>

namespace brokerage {

/// What stands for a missing value: an empty cell, and the marks of --missing, or else the usual ones.
class MissingMarks {
 public:
  explicit MissingMarks(const ReadOptions& options);

  /// Throws a Mistake if the answer depends on a decimal mark that is not given.
  [[nodiscard]] bool match(std::string_view cell, Count line) const {
    return are_usual() ? is_missing(cell) : cell.empty() || has_word(cell) || has_number(cell, line);
  }

  [[nodiscard]] bool are_usual() const { return words_.empty(); }

  /// Whether --missing names this text, in any case.
  [[nodiscard]] bool has_word(std::string_view cell) const;

 private:
  [[nodiscard]] bool has_number(std::string_view cell, Count line) const;

  std::set<std::string> words_;
  std::set<double> numbers_;
  std::optional<DecimalMark> decimal_;
};

}  // namespace brokerage
