#include <algorithm>
#include <cmath>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <brokerage/sim/input/huge_pages.hpp>
#include <brokerage/sim/replay/ladder.hpp>

namespace brokerage {

Ladder::Ladder(const std::vector<double>& values, PriceRange range)
    : units_(range.low, range.high), low_(shortest_decimal(range.low)), width_(shortest_decimal(range.high) - low_) {
  struct Numbered {
    double value;
    std::size_t index;
  };
  std::vector<Numbered> sorted;
  reserve_on_huge_pages(sorted, values.size());
  for (const double value : values) sorted.push_back({value, sorted.size()});
  boost::sort::pdqsort_branchless(sorted.begin(), sorted.end(),
                                  [](const Numbered& a, const Numbered& b) { return a.value < b.value; });
  reserve_on_huge_pages(values_, values.size());
  reserve_on_huge_pages(positions_, values.size());
  positions_.resize(values.size());
  for (const auto& [value, index] : sorted) {
    if (values_.empty() || value != values_.back()) values_.push_back(value);
    positions_[index] = static_cast<Position>(2 * values_.size() - 1);
  }
  sorted = std::vector<Numbered>();
  scale(range);
}

void Ladder::scale(PriceRange range) {
  if (range.low == range.high) {
    scaled_ = {0.5};
    return;
  }
  reserve_on_huge_pages(scaled_, rungs());
  scaled_.resize(rungs());
  // Rungs that round to one double are pushed apart: upwards, and back down from 1.
  for (std::size_t i = 0; i < rungs(); ++i) {
    scaled_[i] = units_.share_of(values_[i]);
    if (i > 0 && scaled_[i] <= scaled_[i - 1]) scaled_[i] = std::nextafter(scaled_[i - 1], 2.0);
  }
  double ceiling = 1;
  for (std::size_t i = rungs(); i-- > 0 && scaled_[i] > ceiling; ceiling = std::nextafter(ceiling, 0.0)) {
    scaled_[i] = ceiling;
  }
  for (std::size_t i = 0; i < rungs(); ++i)
    slack_ = std::max(slack_, std::abs(scaled_[i] - units_.share_of(values_[i])));
  slack_ += units_.slack();
}

std::size_t Ladder::rungs_below(double scaled) const {
  return std::lower_bound(scaled_.begin(), scaled_.end(), scaled) - scaled_.begin();
}

// A double that a broker has computed stands for the nearest valuation, if only rounding sets them apart. A short one,
// such as 1/2, is taken at face value.
std::optional<std::size_t> Ladder::rung_meant_by(double price) const {
  std::size_t rung = std::min(rungs_below(price), rungs() - 1);
  if (rung > 0 && price - scaled_[rung - 1] < scaled_[rung] - price) --rung;
  return std::abs(scaled_[rung] - price) <= (is_short_binary(price) ? 0 : slack_) ? std::optional(rung) : std::nullopt;
}

Rational Ladder::exactly_scaled(std::size_t rung) {
  if (recently_scaled_.size() > 100'000) recently_scaled_.clear();
  const auto [entry, is_new] = recently_scaled_.try_emplace(rung);
  if (is_new) entry->second = (shortest_decimal(values_[rung]) - low_) / width_;
  return entry->second;
}

Rational Ladder::meaning_of(const Price& price) {
  if (price.exact() != nullptr) return price.exact()->value;
  const auto of_end = [&](double end) {
    const auto rung = rung_meant_by(end);
    return rung ? exactly_scaled(*rung) : Rational(end);
  };
  return (of_end(price.ends().first) + of_end(price.ends().second)) / 2;
}

Ladder::Position Ladder::position_of(const Price& price) {
  if (width_ == 0) return 1;
  const double rounded = price.value();
  const auto position = [](std::size_t rung, bool on_it) { return static_cast<Position>(2 * rung + (on_it ? 1 : 0)); };
  if (price.exact() == nullptr && !price.is_midpoint()) {
    if (const auto rung = rung_meant_by(rounded)) return position(*rung, true);
  }
  std::size_t first = rungs_below(rounded - 4 * slack_);
  if (first == rungs() || scaled_[first] > rounded + 4 * slack_) return position(first, false);
  const Rational exact = meaning_of(price);
  for (std::size_t end = rungs_below(rounded + 5 * slack_); first < end;) {
    const std::size_t middle = (first + end) / 2;
    const int order = exactly_scaled(middle).compare(exact);
    if (order == 0) return position(middle, true);
    if (order < 0) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
  return position(first, false);
}

Ladder::Position Ladder::position_of_value(double value) const {
  const auto rung = std::lower_bound(values_.begin(), values_.end(), value);
  return static_cast<Position>(2 * (rung - values_.begin()) + (rung != values_.end() && *rung == value ? 1 : 0));
}

double Ladder::in_file_units(const Price& price) {
  if (const Position position = position_of(price); position % 2 == 1) return values_[position / 2];
  return units_.value_of(price, [this](double share) {
    const auto rung = rung_meant_by(share);
    return rung ? std::optional(values_[*rung]) : std::nullopt;
  });
}

}  // namespace brokerage
