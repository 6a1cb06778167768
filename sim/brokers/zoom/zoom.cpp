#include <algorithm>
#include <cmath>

#include <brokerage/sim/brokers/zoom.hpp>
#include <brokerage/theory/numbers/solvers.hpp>
#include <brokerage/theory/roles_bounds.hpp>
#include <brokerage/theory/setting.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage {
namespace {

/// The largest q in [x, 1] with n kl(x, q) <= ln(T/n), for x = ones/n. By Pinsker's inequality, kl(x, q) >= 2 (q -
/// x)^2.
double kl_upper_bound(Count ones, Count tries, double horizon) {
  const auto n = static_cast<double>(tries);
  const double x = static_cast<double>(ones) / n;
  const double allowed = std::log(horizon / n) / n;
  if (ones == tries || allowed <= 0) return x;
  if (ones == 0) return -std::expm1(-allowed);
  const auto excess = [&](double q) {
    return x * std::log1p((x - q) / q) + (1 - x) * std::log1p((q - x) / (1 - q)) - allowed;
  };
  return root_of_increasing(excess, x, std::min(x + std::sqrt(allowed / 2), std::nextafter(1.0, 0.0)));
}

// The proof never needs to split an interval over which F - H rises by less than sqrt(ln(T)/T), which is above 2^-20.
std::optional<double> zoom_bound_in(const Setting& setting, const Ticks* ticks, Count horizon) {
  if (setting.rule() != TradeRule::fixed_roles || !setting.is_steady() || horizon < 2) return std::nullopt;
  if (ticks != nullptr) {
    if (ticks->last() < 2) return std::nullopt;
    return zoom_regret_upper_bound(horizon, zoom_depth_on_ticks(ticks->last()));
  }
  const auto log2_m = setting.shape().log2_lipschitz;
  if (!log2_m || *log2_m + 21 > Zoom::deepest) return std::nullopt;
  return zoom_regret_upper_bound(horizon, zoom_depth(*log2_m));
}

}  // namespace

BrokerTraits Zoom::traits() {
  return {.precision = Precision::exact,
          .bound_source = "ours, not the paper's: the claim fixed-roles, not peer reviewed",
          .bound_in_setting = zoom_bound_in,
          .needs_roles = true};
}

bool Zoom::Interval::operator<(const Interval& other) const {
  if (index != other.index) return index > other.index;
  return low != other.low ? low->place < other.low->place : high != other.high && high->place < other.high->place;
}

Zoom::Zoom(const BrokerContext& context) : horizon_(static_cast<double>(context.horizon)), ticks_(context.ticks) {
  const Count top = ticks_ != nullptr ? ticks_->last() : 1;
  Point* low = add_point(0, 0);
  Point* high = top > 0 ? add_point(top, 0) : low;
  low->right = high;
  high->left = low;
  intervals_.insert({low, high});
  start_batch();
}

Zoom::Point* Zoom::add_point(const Rational& place, Count depth) {
  const Price price = ticks_ != nullptr ? ticks_->price(place.convert_to<Count>()) : Price(ExactPrice{place});
  points_.push_back({place, price, depth, nullptr, nullptr});
  Point* point = &points_.back();
  return point->left = point->right = point;
}

bool Zoom::is_wide(const Interval& interval, Count posts) const {
  if (posts == 0 || std::max(interval.low->depth, interval.high->depth) == deepest) return false;
  const auto excess_of_sellers = [](const Point* point) {
    return static_cast<double>(point->sellers - point->buyers) / static_cast<double>(point->posts);
  };
  const double caution = std::min(static_cast<double>(points_.size()), 9 * std::log(horizon_));
  return excess_of_sellers(interval.high) - excess_of_sellers(interval.low) >
         std::sqrt(caution / static_cast<double>(posts));
}

void Zoom::split(Interval interval) {
  intervals_.erase(interval);
  const auto [low, high, index] = interval;
  Rational place = (low->place + high->place) / 2;
  if (ticks_ != nullptr) place = Rational(floor_of(place));
  if (place == low->place) {
    intervals_.insert({Interval{low, low}, Interval{high, high}});
    return;
  }
  Point* middle = add_point(place, std::max(low->depth, high->depth) + 1);
  low->right = high->left = middle;
  middle->left = low;
  middle->right = high;
  intervals_.insert({Interval{low, middle}, Interval{middle, high}});
}

void Zoom::start_batch() {
  for (;;) {
    const Interval top = *intervals_.begin();
    posted_ = top.high->posts < top.low->posts ? top.high : top.low;
    if (!is_wide(top, posted_->posts)) break;
    split(top);
  }
  const Count rounds = std::max<Count>(posted_->posts, 1);
  batch_ = {.rounds = rounds, .rounds_left = rounds};
}

void Zoom::observe_rounds(Count rounds, Count first_ones, Count second_ones) {
  batch_.sellers += first_ones;
  batch_.buyers += rounds - second_ones;
  batch_.rounds_left -= rounds;
  if (batch_.rounds_left > 0) return;
  end_batch();
  start_batch();
}

// The intervals that end at this price leave the order while their indices change.
void Zoom::end_batch() {
  Point& point = *posted_;
  std::vector<Interval> touched;
  for (const Interval& interval : {Interval{point.left, &point}, {&point, &point}, {&point, point.right}}) {
    if (intervals_.erase(interval) > 0) touched.push_back(interval);
  }
  point.posts += batch_.rounds;
  point.sellers += batch_.sellers;
  point.buyers += batch_.buyers;
  point.seller_bound = kl_upper_bound(point.sellers, point.posts, horizon_);
  point.buyer_bound = kl_upper_bound(point.buyers, point.posts, horizon_);
  most_posts_ = std::max(most_posts_, point.posts);
  for (const Interval& interval : touched) intervals_.insert({interval.low, interval.high});
}

}  // namespace brokerage
