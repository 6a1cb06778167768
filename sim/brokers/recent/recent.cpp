#include <algorithm>
#include <bit>

#include <brokerage/sim/brokers/recent.hpp>
#include <brokerage/theory/drift_bounds.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {
namespace {

// The comparisons of random values cannot be predicted, so the next two functions take no branch on them. That makes
// them several times as fast as std::merge and std::upper_bound.

/// The halves are equally long, so neither runs out before the two ends meet.
void merge_halves(const std::vector<double>& a, const std::vector<double>& b, std::vector<double>& merged) {
  merged.resize(2 * a.size());
  for (std::size_t i = 0, from_a = 0, to_a = 0; i < a.size(); ++i) {
    const double low_a = a[from_a];
    const double low_b = b[i - from_a];
    merged[i] = std::min(low_a, low_b);
    from_a += static_cast<std::size_t>(low_a <= low_b);
    const double high_a = a[a.size() - 1 - to_a];
    const double high_b = b[b.size() - 1 - (i - to_a)];
    merged[merged.size() - 1 - i] = std::max(high_a, high_b);
    to_a += static_cast<std::size_t>(high_a > high_b);
  }
}

/// The size is a power of two.
std::size_t count_up_to(const std::vector<double>& sorted, double price) {
  std::size_t count = 0;
  for (std::size_t half = sorted.size() / 2; half > 0; half /= 2)
    count += half * static_cast<std::size_t>(sorted[count + half - 1] <= price);
  return count + static_cast<std::size_t>(sorted[count] <= price);
}

Price median_of(const std::vector<double>& sorted) {
  return Price::midpoint(sorted[sorted.size() / 2 - 1], sorted[sorted.size() / 2]);
}

}  // namespace

BrokerTraits Recent::traits() {
  return {.scale_free = true,
          .longest_horizon = 100'000'000,
          .bound_source = "ours, not the paper's: the claim drift, not peer reviewed",
          .bound_in_setting = [](const Setting& setting, const Ticks* ticks, Count horizon) -> std::optional<double> {
            const auto stretches = setting.stretches(horizon);
            if (ticks != nullptr || !stretches || setting.shape().regularity == Regularity::general)
              return std::nullopt;
            return setting.is_steady() ? recent_still_regret_upper_bound(horizon)
                                       : recent_regret_upper_bound(*stretches, horizon);
          }};
}

// A new window j + 1 is the old window j followed by the new one.
void Recent::renew_windows(Valuations seen, std::size_t last) {
  if (last == windows_.size()) windows_.push_back({{}, 0, std::vector<double>(last + 2)});
  fresh_ = {std::min(seen.first, seen.second), std::max(seen.first, seen.second)};
  for (std::size_t j = 0; j <= last; ++j) {
    Window& window = windows_[j];
    if (j < last) merge_halves(window.sorted, fresh_, merged_);
    window.sorted.assign(fresh_.begin(), fresh_.end());
    window.median = median_of(window.sorted).value();
    fresh_.swap(merged_);
  }
}

double Recent::term(std::size_t j, std::size_t of) const {
  const auto rounds = static_cast<double>(Count{1} << j);
  const double excess =
      static_cast<double>(static_cast<Count>(count_up_to(windows_[j].sorted, windows_[of].median))) - rounds;
  return (excess * excess / rounds + 1 - static_cast<double>(static_cast<Count>(of - j))) / rounds;
}

// Only the terms of renewed windows change, and those are two for each score on average.
void Recent::observe(Valuations seen) {
  const auto renewed = static_cast<std::size_t>(std::countr_zero(++rounds_));
  renew_windows(seen, renewed);
  std::size_t best = 0;
  for (std::size_t of = 0; of < windows_.size(); ++of) {
    std::vector<double>& scores = windows_[of].scores;
    for (std::size_t j = std::min(renewed, of) + 1; j-- > 0;) scores[j] = std::max(scores[j + 1], term(j, of));
    if (scores[0] <= windows_[best].scores[0]) best = of;
  }
  price_ = median_of(windows_[best].sorted);
}

}  // namespace brokerage
