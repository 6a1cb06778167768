#include <numeric>
#include <utility>

#include <brokerage/sim/brokers/auto.hpp>

namespace brokerage {
namespace {

constexpr double mass_epsilon = 1e-12;

/// From the count in each band to that in each window.
NestedWindows::Masses by_window(NestedWindows::Counts counts) {
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  return counts.cast<double>();
}

}  // namespace

bool Auto::observe_batch(const Price& /*price*/, std::span<const Valuations> rounds) {
  batch_.clear();
  for (const auto& [first, second] : rounds)
    batch_.insert(batch_.end(), {line_.place_of(first), line_.place_of(second)});
  batches_ += 1;
  score();
  for (const double value : batch_) windows_.add(value);
  grow();
  share();
  choose(pooled());
  return true;
}

// Each window foretold the share f of valuations below the centre. One at the centre counts half.
void Auto::score() {
  Count halves = 0;
  for (const double value : batch_)
    halves += static_cast<Count>(value < centre_) + static_cast<Count>(value <= centre_);
  const Thinning thin = {std::ssize(batch_)};
  const Count h = thin(halves);
  const auto [below, at_most, newest] = windows_.sides_of(centre_);
  const Each f = (by_window(below + at_most) / 2 + 0.5) / (by_window(windows_.sizes()) + 1);
  Each chance = Each::Ones();
  for (Count i = 0; i < 2 * thin.kept(); ++i) chance *= i < h ? f : Each(1 - f);
  weights_ *= chance.sqrt();
  weights_ /= std::accumulate(weights_.begin(), weights_.end(), 0.0);
}

// While the market stands still, the right window gets longer.
void Auto::grow() {
  for (int j = NestedWindows::bands - 2; j >= 0; --j) {
    const double moved = weights_[j] * (0.05 / ((1 << j) + 64));
    weights_[j] -= moved;
    weights_[j + 1] += moved;
  }
}

// After a change, any window may be the right one.
void Auto::share() {
  const double alpha = 0.1 / (batches_ + 1);
  weights_ = (1 - alpha) * weights_ + alpha / NestedWindows::bands;
}

Auto::Pool Auto::pooled() const {
  Each masses = weights_ / (by_window(windows_.sizes()) + 1);
  for (int j = NestedWindows::bands - 2; j >= 0; --j) masses[j] += masses[j + 1];
  return {masses, (masses * windows_.sizes().cast<double>()).sum()};
}

// The chance that two valuations fall on one side. A heap counts without its newest valuation, so one alone is none.
double Auto::miss_of(double price, const Pool& pool) const {
  const auto [below, at_most, newest] = windows_.sides_of(price);
  const double own = newest ? pool.masses[*newest] : 0;
  const double lower = (pool.masses * below.cast<double>()).sum() + own / 2;
  const double upper = (pool.masses * (windows_.sizes() - at_most).cast<double>()).sum() + own / 2;
  return lower * lower + upper * upper;
}

void Auto::choose(const Pool& pool) {
  const double newest = pool.masses[0];
  const double low = windows_.quantile(pool.masses, (pool.total - newest) / 2 + mass_epsilon);
  const double high = windows_.quantile(pool.masses, (pool.total + newest) / 2 - mass_epsilon);
  centre_ = line_.mid(low, high);
  candidates_ = {low, high, price_};
  candidates_.insert(candidates_.end(), batch_.begin(), batch_.end());
  price_ = line_.nearest_price(centre_);
  double least = miss_of(price_, pool);
  double last = price_;
  for (const double candidate : candidates_) {
    const double price = line_.nearest_price(candidate);
    if (std::exchange(last, price) == price || price == price_) continue;
    if (const double miss = miss_of(price, pool); miss < least - mass_epsilon) {
      price_ = price;
      least = miss;
    }
  }
}

}  // namespace brokerage
