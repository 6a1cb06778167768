#pragma once

#include <optional>
#include <string>
#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// So many rows at the end of a table may be its totals.
constexpr std::size_t late_rows = 10;

struct LateValue {
  Count line;
  std::string is;  ///< "sum" or "mean"
};

/// The first late value that is the sum of those before it in its column, to the decimals that its neighbours have, or
/// the first late row of means that chance hardly explains. `values` has `columns` for each row, and `last_lines` the
/// lines of the last rows.
std::optional<LateValue> find_late_summary(const std::vector<double>& values, std::size_t columns,
                                           const std::vector<Count>& last_lines);

}  // namespace brokerage
