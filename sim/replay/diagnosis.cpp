#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include <brokerage/sim/replay/diagnosis.hpp>

namespace brokerage {
namespace {

/// Missing an atom of mass a costs about a trades a round.
constexpr double heavy_share = 0.01;
constexpr Count fewest_heavy_ties = 3;

/// Independent values pass so many standard errors in one of the two or three tests with a chance of about 1/1000.
constexpr double clear_standard_errors = 3.5;
constexpr double least_clear_correlation = 0.1;

/// By the Kolmogorov-Smirnov test, two columns of one law pass so many times sqrt(2/rows) with a chance below 1/1000.
constexpr double clear_distance = 1.95;
constexpr double least_clear_distance = 0.1;

/// The values from the place `first` on, in strides: all of them, or one of two columns.
struct Stride {
  std::size_t first = 0;
  std::size_t step = 1;
};

/// How many of these values lie on each rung.
std::vector<std::uint32_t> counts_by_rung(const Ladder& ladder, Stride stride) {
  std::vector<std::uint32_t> counts(ladder.rungs());
  for (std::size_t i = stride.first; i < ladder.positions().size(); i += stride.step)
    ++counts[ladder.positions()[i] / 2];
  return counts;
}

/// The rank of each value within its column, less their mean. A tie gets the mean of its ranks.
std::vector<float> centred_ranks(const Ladder& ladder, std::size_t columns) {
  std::vector<float> ranks(ladder.positions().size());
  for (std::size_t column = 0; column < columns; ++column) {
    std::vector<std::uint32_t> reached = counts_by_rung(ladder, {column, columns});
    std::partial_sum(reached.begin(), reached.end(), reached.begin());
    for (std::size_t i = column; i < ranks.size(); i += columns) {
      const std::size_t rung = ladder.positions()[i] / 2;
      const double below = rung == 0 ? 0 : reached[rung - 1];
      ranks[i] = static_cast<float>((below + reached[rung] - reached.back()) / 2);
    }
  }
  return ranks;
}

/// Spearman's correlation between each of these values and the one `lag` places later.
double rank_correlation(const std::vector<float>& ranks, std::size_t lag, Stride stride) {
  double products = 0;
  double squares = 0;
  for (std::size_t i = stride.first + lag; i < ranks.size(); i += stride.step) {
    const double earlier = ranks[i - lag];
    const double later = ranks[i];
    products += earlier * later;
    squares += (earlier * earlier + later * later) / 2;
  }
  return squares == 0 ? 0 : products / squares;
}

bool is_clear(double correlation, std::size_t pairs) {
  return correlation >= std::max(least_clear_correlation, clear_standard_errors / std::sqrt(pairs));
}

/// Whether so many of the values are more than chance would make of the heavy share.
bool is_heavy(Count ties, const Ladder& ladder) {
  const double expected = heavy_share * static_cast<double>(ladder.positions().size());
  return ties >= fewest_heavy_ties &&
         static_cast<double>(ties) >= expected + clear_standard_errors * std::sqrt(expected);
}

double percent_of(Count ties, const Ladder& ladder) {
  return 100 * static_cast<double>(ties) / static_cast<double>(ladder.positions().size());
}

void caution_of_ties(const Ladder& ladder, std::string_view advice, std::vector<std::string>& cautions) {
  const std::vector<std::uint32_t> counts = counts_by_rung(ladder, {});
  const auto mode = std::max_element(counts.begin(), counts.end());
  if (!is_heavy(*mode, ladder)) return;
  cautions.push_back(fmt::format("Heavy ties: {:.1f}% of the values equal {}. {}", percent_of(*mode, ladder),
                                 ladder.value(mode - counts.begin()), advice));
}

/// As 0, -1, 9999 and -999 do.
bool looks_like_a_code(double value) {
  const std::string digits = fmt::format("{}", std::abs(value));
  return value == 0 || value == -1 || (digits.size() >= 3 && digits.find_first_not_of('9') == std::string::npos);
}

// With a round in each row, the neighbour in the same column is two places on. A drift makes the two of a row alike
// too, so they count as correlated only if they are clearly more alike than neighbours are.
void caution_of_dependence(const Ladder& ladder, std::size_t columns, std::vector<std::string>& cautions) {
  const std::vector<float> ranks = centred_ranks(ladder, columns);
  const std::size_t rows = ranks.size() / columns;
  double neighbours = rank_correlation(ranks, 1, {columns - 1, columns});
  for (std::size_t column = 0; column < columns; ++column) {
    const double correlation = rank_correlation(ranks, 2, {column, columns});
    if (std::abs(correlation) > std::abs(neighbours)) neighbours = correlation;
  }
  if (!is_clear(std::abs(neighbours), rows)) neighbours = 0;
  if (const double within = rank_correlation(ranks, 1, {0, 2});
      columns == 2 && is_clear(std::abs(within) - std::abs(neighbours), rows)) {
    cautions.push_back(
        fmt::format("Correlated pairs: the two values of a row have the rank correlation {:.2f}. The guarantees assume "
                    "that they are independent. If something known moves both, such as the item, make it a feature.",
                    within));
  }
  if (neighbours == 0) return;
  cautions.push_back(fmt::format(
      "Dependent neighbours: their rank correlation is {:.2f}, and the paper's guarantees assume independent draws. If "
      "the market drifts, use the broker auto, or auto-bits with 2-bit feedback; recent and track have guarantees for "
      "a drift. If the order means nothing, --shuffle-rows 1 removes it.",
      neighbours));
}

void caution_of_different_laws(const Ladder& ladder, std::vector<std::string>& cautions) {
  const std::vector<std::uint32_t> first = counts_by_rung(ladder, {0, 2});
  const std::vector<std::uint32_t> second = counts_by_rung(ladder, {1, 2});
  const double rows = static_cast<double>(ladder.positions().size()) / 2;
  std::pair<double, double> shares = {0, 0};
  std::pair<double, double> farthest = {0, 0};
  std::size_t farthest_rung = 0;
  const auto distance = [](std::pair<double, double> two) { return std::abs(two.first - two.second); };
  for (std::size_t rung = 0; rung < ladder.rungs(); ++rung) {
    shares = {shares.first + first[rung] / rows, shares.second + second[rung] / rows};
    if (distance(shares) > distance(farthest)) std::tie(farthest, farthest_rung) = std::pair(shares, rung);
  }
  if (distance(farthest) < std::max(least_clear_distance, clear_distance * std::sqrt(2 / rows))) return;
  cautions.push_back(fmt::format(
      "Different laws: {:.0f}% of the first column and {:.0f}% of the second are at most {}. Here either trader may "
      "sell to the other. If one column holds sellers and the other buyers, name them with --seller and --buyer.",
      100 * farthest.first, 100 * farthest.second, ladder.value(farthest_rung)));
}

std::vector<std::string> cautions_without_roles(const Ladder& ladder, std::size_t columns) {
  std::vector<std::string> cautions;
  if (columns == 2) caution_of_different_laws(ladder, cautions);
  caution_of_ties(
      ladder,
      "The brokers auto and auto-bits look for such heaps; give them --tick STEP. Of the paper's guarantees, "
      "only that of fepsi allows ties.",
      cautions);
  caution_of_dependence(ladder, columns, cautions);
  return cautions;
}

}  // namespace

std::vector<std::string> cautions_about(const Ladder& ladder) { return cautions_without_roles(ladder, 1); }

std::vector<std::string> cautions_about_columns(const Ladder& ladder) { return cautions_without_roles(ladder, 2); }

std::vector<std::string> cautions_about_roles(const Ladder& ladder, const Ticks* ticks) {
  std::vector<std::string> cautions;
  if (ticks == nullptr)
    caution_of_ties(ladder,
                    "The brokers auto and auto-bits look for such heaps; give them --tick STEP. The guarantee of cross "
                    "allows ties, and that of zoom does so only with a tick.",
                    cautions);
  caution_of_dependence(ladder, 2, cautions);
  return cautions;
}

std::vector<std::string> cautions_beside_features(const Ladder& ladder) {
  std::vector<std::string> cautions;
  caution_of_different_laws(ladder, cautions);
  return cautions;
}

std::vector<std::string> cautions_about_codes(const Ladder& ladder) {
  std::vector<std::string> cautions;
  for (const std::size_t rung : std::set<std::size_t>{0, ladder.rungs() - 1}) {
    if (!looks_like_a_code(ladder.value(rung))) continue;
    const Count ties = std::count(ladder.positions().begin(), ladder.positions().end(), 2 * rung + 1);
    if (!is_heavy(ties, ladder)) continue;
    cautions.push_back(
        fmt::format("Code for missing: {0:.1f}% of the values are {1}. If {1} means that there was no order, skip "
                    "those rows with --missing {1}.",
                    percent_of(ties, ladder), ladder.value(rung)));
  }
  return cautions;
}

std::optional<double> correlation_within_rows(const Ladder& ladder) {
  const double correlation = rank_correlation(centred_ranks(ladder, 2), 1, {0, 2});
  return is_clear(std::abs(correlation), ladder.positions().size() / 2) ? std::optional(correlation) : std::nullopt;
}

std::vector<std::string> notices_about(const std::vector<double>& values, const Ticks* ticks) {
  if (ticks == nullptr) return {};
  const auto is_between = [&](double value) { return !ticks->tick_of(value); };
  const auto first = std::find_if(values.begin(), values.end(), is_between);
  if (first == values.end()) return {};
  return {fmt::format("{} of {} values, such as {}, are not on a tick of {}, so rounding a price down can lose a trade",
                      std::count_if(first, values.end(), is_between), values.size(), *first, to_double(ticks->step()))};
}

}  // namespace brokerage
