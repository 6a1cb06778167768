#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include <brokerage/sim/replay/diagnosis.hpp>

namespace brokerage {
namespace {

/// Missing an atom of mass a costs about a trades a round.
constexpr double heavy_share = 0.01;
constexpr Count fewest_heavy_ties = 3;

/// Independent values pass so many standard errors at one of the two lags with a chance of about 1/1000.
constexpr double clear_standard_errors = 3.5;
constexpr double least_clear_correlation = 0.1;

/// Spearman's correlation between each value and the one `lag` places later, from their centred ranks.
double rank_autocorrelation(const std::vector<float>& ranks, std::size_t lag) {
  double products = 0;
  double squares = 0;
  for (std::size_t i = lag; i < ranks.size(); ++i) {
    const double earlier = ranks[i - lag];
    const double later = ranks[i];
    products += earlier * later;
    squares += (earlier * earlier + later * later) / 2;
  }
  return squares == 0 ? 0 : products / squares;
}

}  // namespace

std::vector<std::string> cautions_about(const Ladder& ladder) {
  const auto size = static_cast<double>(ladder.positions().size());
  std::vector<std::uint32_t> counts(ladder.rungs());
  for (const auto position : ladder.positions()) ++counts[position / 2];

  std::vector<std::string> cautions;
  const auto mode = std::max_element(counts.begin(), counts.end());
  if (*mode >= fewest_heavy_ties && *mode >= heavy_share * size) {
    cautions.push_back(
        fmt::format("Heavy ties: {:.1f}% of the values equal {}. The guarantees of fem, mbs and bracket assume that "
                    "values never tie. "
                    "That of --broker fepsi allows ties. With 2-bit feedback, use --broker ticks with --tick STEP.",
                    100 * *mode / size, ladder.value(mode - counts.begin())));
  }

  // A tie gets the mean of its ranks.
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  std::vector<float> ranks(ladder.positions().size());
  std::transform(ladder.positions().begin(), ladder.positions().end(), ranks.begin(), [&](Ladder::Position position) {
    const double below = position < 2 ? 0 : counts[position / 2 - 1];
    return static_cast<float>((below + counts[position / 2] - size) / 2);
  });
  // With a round in each row, the neighbour in the same column is two places on.
  const double correlation = std::max(rank_autocorrelation(ranks, 1), rank_autocorrelation(ranks, 2),
                                      [](double a, double b) { return std::abs(a) < std::abs(b); });
  if (std::abs(correlation) >= std::max(least_clear_correlation, clear_standard_errors / std::sqrt(size))) {
    cautions.push_back(fmt::format(
        "Dependent neighbours: their rank correlation is {:.2f}. The paper's guarantees assume independent draws. If "
        "the "
        "market drifts, use --broker recent, or --broker track with 2-bit feedback. If the order means nothing, "
        "--shuffle 1 removes it.",
        correlation));
  }
  return cautions;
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
