#include <algorithm>
#include <array>
#include <cmath>

#include <brokerage/lowerbounds/checks/sharp_lower/cosine_prior.hpp>
#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>

namespace brokerage::sharp_lower {
namespace {

/// Visits the likely counts of Binomial(n, p), for any p from `low` to `high`. All that is summed over them is smooth,
/// so `fineness` counts for each standard deviation are enough.
template <class Visit>
void for_likely_counts(Count trials, double low, double high, int fineness, const Visit& visit) {
  const auto n = static_cast<double>(trials);
  const double reach = 4 * std::sqrt(n) + 10;
  const auto stride = std::max<Count>(1, static_cast<Count>(std::sqrt(n * high * (1 - high)) / fineness));
  const auto last = static_cast<Count>(std::min(n, n * high + reach));
  for (auto count = static_cast<Count>(std::max(0.0, n * low - reach)); count <= last; count += stride)
    visit(count, static_cast<double>(stride));
}

/// The mean posterior variance of e, by the midpoint rule on the part of the prior that each posterior reaches.
double mean_variance(double h, Count coins, int fineness) {
  const auto n = static_cast<double>(coins);
  const int nodes = fineness * static_cast<int>(25 + 5 * h * std::sqrt(n) / std::sqrt(0.25 - h * h) / 2);
  std::vector<std::array<double, 4>> prior;  // e - 1/2, its weight, ln e and ln(1 - e).
  for (int node = 0; node < nodes; ++node) {
    const double lean = (2 * node + 1.0) / nodes - 1;
    prior.push_back({lean * h, 2 * square(std::cos(pi<double>() * lean / 2)) / nodes, std::log(0.5 + lean * h),
                     std::log(0.5 - lean * h)});
  }
  double risk = 0;
  for_likely_counts(coins, 0.5 - h, 0.5 + h, fineness, [&](Count count, double stride) {
    const auto heads = static_cast<double>(count);
    const double centre = (heads + 1) / (n + 2) - 0.5;
    const double reach = 4.5 / std::sqrt(n + 1);
    const double log_ways = -std::log(n + 1) + std::log(Beta{heads + 1, n - heads + 1}.density(0.5 + centre)) -
                            heads * std::log(0.5 + centre) - (n - heads) * std::log(0.5 - centre);
    std::array<double, 3> moments = {};
    auto node =
        std::partition_point(prior.begin(), prior.end(), [&](const auto& at) { return at[0] < centre - reach; });
    for (; node != prior.end() && node->front() <= centre + reach; ++node) {
      const auto [y, weight, log_heads, log_tails] = *node;
      const double mass = weight * std::exp(log_ways + heads * log_heads + (n - heads) * log_tails);
      moments = {moments[0] + mass, moments[1] + mass * (y - centre), moments[2] + mass * square(y - centre)};
    }
    if (moments[0] > 0) risk += stride * (moments[2] - moments[1] * (moments[1] / moments[0]));
  });
  return risk;
}

double loss_at_fineness(const WideTilts& family, Count valuations, int fineness) {
  const auto n = static_cast<double>(valuations);
  double risk = 0;
  for_likely_counts(valuations, family.tails, family.tails, fineness, [&](Count count, double stride) {
    const auto coins = static_cast<double>(count);
    const double chance = stride * Beta{coins + 1, n - coins + 1}.density(family.tails) / (n + 1);
    if (chance > 1e-10) risk += chance * mean_variance(family.reach(), count, fineness);
  });
  return 2 * square(family.tails) * risk;
}

}  // namespace

Approximation cosine_prior_loss(const WideTilts& family, Count round) {
  const double fine = loss_at_fineness(family, 2 * round - 2, 2);
  return {fine, std::abs(fine - loss_at_fineness(family, 2 * round - 2, 1)) + 1e-8 * fine};
}

Approximation cosine_prior_regret(const WideTilts& family, Count horizon) {
  Approximation regret;
  for (Count played = 0; played < horizon;) {
    const Count block = std::min(1 + played / 10, horizon - played);
    const auto [loss, error] = cosine_prior_loss(family, played += block);
    regret += {static_cast<double>(block) * loss, static_cast<double>(block) * error};
  }
  return regret;
}

}  // namespace brokerage::sharp_lower
