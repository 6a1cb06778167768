#include <algorithm>
#include <cmath>

#include <brokerage/sim/input/late_values.hpp>

namespace brokerage {
namespace {

/// Half a unit in the last decimal place that any of the last values needs.
double rounding_of_last(const std::vector<double>& values) {
  const auto first = values.end() - std::min<Count>(std::ssize(values), 4 * late_rows);
  double scale = 1;
  const auto is_whole = [&](double value) {
    return std::abs(value * scale - std::round(value * scale)) <= 1e-14 * std::abs(value * scale);
  };
  while (scale < 1e30 && !std::all_of(first, values.end(), is_whole)) scale *= 10;
  return 0.5 / scale;
}

}  // namespace

std::optional<LateValue> find_late_summary(const std::vector<double>& values, std::size_t columns,
                                           const std::vector<Count>& last_lines) {
  const std::size_t first_late = values.size() / columns - last_lines.size();
  const double rounding = rounding_of_last(values);
  std::vector<double> sums(columns);
  bool varies = false;
  for (std::size_t row = 0, i = 0; i < values.size(); ++row) {
    for (double& sum : sums) {
      const double value = values[i];
      const auto is = [&](double summary) { return std::abs(value - summary) <= rounding + 1e-9 * std::abs(summary); };
      if (row >= std::max<std::size_t>(first_late, 2)) {
        if (sum != 0 && is(sum)) return LateValue{last_lines[row - first_late], "sum"};
        if (varies && is(sum / static_cast<double>(row))) return LateValue{last_lines[row - first_late], "mean"};
      }
      varies = varies || value != values.front();
      sum += value;
      ++i;
    }
  }
  return std::nullopt;
}

}  // namespace brokerage
