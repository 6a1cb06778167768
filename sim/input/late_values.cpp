#include <algorithm>
#include <cmath>

#include <brokerage/sim/input/late_values.hpp>

namespace brokerage {
namespace {

/// So many values before a late one show how its column is written and spread.
constexpr std::size_t values_compared = 4 * late_rows;

/// A mean counts only if an ordinary row would match it with about this chance at most.
constexpr double chance_in_the_last_row = 0.05;
constexpr double chance_in_another_row = 0.0005;

/// Half a unit in the last decimal place that the value needs.
double rounding_of(double value) {
  double scale = 1;
  while (scale < 1e30 && std::abs(value * scale - std::round(value * scale)) > 1e-14 * std::abs(value * scale))
    scale *= 10;
  return 0.5 / scale;
}

/// How a value compares with those before it in its column.
struct Resemblance {
  bool is_sum;
  bool is_mean;
  double chance;  ///< That an ordinary value is the mean. It is 0 if this one has more decimals than its neighbours.
};

Resemblance resemblance(const std::vector<double>& values, std::size_t place, std::size_t columns, double sum) {
  const std::size_t row = place / columns;
  const double mean = sum / static_cast<double>(row);
  const std::size_t count = std::min(row, values_compared);
  double usual_rounding = 0.5;
  double spread = 0;
  for (std::size_t i = place - count * columns; i < place; i += columns) {
    usual_rounding = std::min(usual_rounding, rounding_of(values[i]));
    spread += std::abs(values[i] - mean) / static_cast<double>(count);
  }
  const double rounding = std::min(usual_rounding, rounding_of(values[place]));
  const auto is = [&](double summary) {
    return std::abs(values[place] - summary) <= rounding + 1e-9 * std::abs(summary);
  };
  const bool varies = spread > 1e-9 * std::abs(mean);
  return {sum != 0 && is(sum), varies && is(mean), rounding < usual_rounding || !varies ? 0 : rounding / spread};
}

}  // namespace

std::optional<LateValue> find_late_summary(const std::vector<double>& values, std::size_t columns,
                                           const std::vector<Count>& last_lines) {
  const std::size_t rows = values.size() / columns;
  const std::size_t first_late = rows - last_lines.size();
  std::vector<double> sums(columns);
  for (std::size_t row = 0; row < rows; ++row) {
    const bool is_late = row >= std::max<std::size_t>(first_late, 2);
    bool has_means = is_late;
    double chance = 1;
    for (std::size_t column = 0; column < columns; ++column) {
      if (is_late) {
        const Resemblance value = resemblance(values, row * columns + column, columns, sums[column]);
        if (value.is_sum) return LateValue{last_lines[row - first_late], "sum"};
        has_means = has_means && value.is_mean;
        chance *= value.chance;
      }
      sums[column] += values[row * columns + column];
    }
    if (has_means && chance <= (row + 1 == rows ? chance_in_the_last_row : chance_in_another_row))
      return LateValue{last_lines[row - first_late], "mean"};
  }
  return std::nullopt;
}

}  // namespace brokerage
