#include <numeric>
#include <set>
#include <utility>

#include <brokerage/sim/brokers/auto_bits.hpp>

namespace brokerage {
namespace {

/// One tick, and each of D, 2.5D and 5D that is a whole number of ticks, for the powers of ten D up to the width.
std::vector<double> round_units_of(const Ticks* ticks) {
  if (ticks == nullptr) return {1};
  std::set<double> units = {1};
  const auto exponent = static_cast<Count>(std::floor(std::log10(to_double(ticks->step())))) - 1;
  for (Rational decade = power(10, exponent) / ticks->step(); decade <= ticks->last(); decade *= 10) {
    for (const Rational& unit : {decade, decade * fraction(5, 2), decade * 5}) {
      if (denominator(unit) == 1) units.insert(to_double(unit));
    }
  }
  return {units.begin(), units.end()};
}

/// Where they are among the round units: one tick, and the five largest others that are at most 1.5 times the scale.
std::vector<int> units_for(double scale, const std::vector<double>& round_units) {
  std::vector<int> units = {0};
  for (auto unit = static_cast<int>(round_units.size()) - 1; unit > 0 && units.size() <= 5; --unit) {
    if (round_units[unit] <= 1.5 * scale) units.push_back(unit);
  }
  return units;
}

/// In the order of the forecasters. Eigen's own order depends on the processor.
double sum_in_order(const Eigen::ArrayXd& terms) { return std::accumulate(terms.begin(), terms.end(), 0.0); }

Eigen::ArrayXd array_of(const std::vector<double>& numbers) {
  return Eigen::ArrayXd::Map(numbers.data(), std::ssize(numbers));
}

}  // namespace

AutoBits::AutoBits(const BrokerContext& context) : line_(context.ticks), round_units_(round_units_of(context.ticks)) {
  const double width = line_.high() - line_.low();
  const double finest = line_.has_ticks() ? 0.1 : 1e-7 * width;
  std::vector<double> scales;
  std::vector<double> drifts;
  std::vector<double> factors;
  for (int i = 0; width / std::pow(3, i + 1) >= finest; ++i) {
    const double scale = width / std::pow(3, i + 1);
    for (const int unit : units_for(scale, round_units_)) {
      for (int k = 0; k <= 5; ++k) {
        unit_.push_back(unit);
        scales.push_back(scale);
        drifts.push_back(k == 0 ? 0 : std::ldexp(scale, -2 * k));
        factors.push_back(std::pow(0.8, i) * (unit == 0 ? 5 : 1) * (k == 0 ? 5 : 1));
      }
    }
  }
  spread_ = array_of(scales).square();
  drift_ = array_of(drifts).square();
  weight_ = prior_ = array_of(factors) / sum_in_order(array_of(factors));
  guess_ = Each::Constant(prior_.size(), price_);
  variance_ = Each::Constant(prior_.size(), width * width / 12);
}

bool AutoBits::observe_batch(const Price& price, std::span<const TwoBits> rounds) {
  learn(line_.nearest_price(line_.place_of(price.value())), rounds);
  return true;
}

// The answers are dealt out in a fixed pseudo-random order, two at a time.
void AutoBits::learn(double price, std::span<const TwoBits> rounds) {
  if (unit_.empty()) return;  // There is only one price.
  Count at_most = 0;
  for (const auto& [first, second] : rounds) at_most += static_cast<Count>(first) + static_cast<Count>(second);
  const Thinning thin = {2 * std::ssize(rounds)};
  Count yeses_left = thin(at_most);
  const std::vector<Two> by_unit = edges_at(price);
  const Each edges = Each::NullaryExpr(std::ssize(unit_), [&](Count i) { return by_unit[unit_[i]][1]; });
  for (Count left = thin.kept(); left > 0;) {
    Count yeses = 0;
    for (int answer = 0; answer < 2; ++answer)
      yeses += static_cast<Count>(static_cast<Count>(dealer_()) % left-- < yeses_left - yeses);
    yeses_left -= yeses;
    groups_ += 1;
    update(edges, yeses);
    const double centre = find_even_odds();
    if (left == 0) choose(centre, rounds.size() > 1);
    share(centre);
  }
}

// A forecaster with a round unit expects four valuations in five to be rounded to it.
std::vector<AutoBits::Two> AutoBits::edges_at(double price) const {
  const Two p(price - 1, price);
  std::vector<Two> edges(round_units_.size(), p + (line_.has_ticks() ? 0.5 : 0));
  for (std::size_t unit = 1; unit < edges.size(); ++unit) {
    const double g = round_units_[unit];
    edges[unit] = 0.2 * (p + 0.5) + 0.8 * g * ((p / g).floor() + 0.5);
  }
  return edges;
}

void AutoBits::update(const Each& edges, Count yeses) {
  const double first_y = yeses > 0 ? 1 : -1;
  const double second_y = yeses > 1 ? 1 : -1;
  const Each d = edges - guess_;
  const Each all_variance = spread_ + 2 * variance_;
  const Each r = (all_variance + d.square()).sqrt().inverse();
  const Each u = d * r;
  const Each z = variance_ * all_variance * r.square().square();
  const Each inverse_b = (1 + z).inverse();
  weight_ *= (1 + 0.9 * first_y * u) * (1 + 0.9 * second_y * u);
  guess_ -= variance_ * r * (first_y + second_y - 2 * u) * inverse_b;
  variance_ *= (1 - z) * inverse_b;
  weight_ *= 1 / sum_in_order(weight_);
}

// Three passes of Weiszfeld's method towards the price at which the pooled forecast is 1/2.
double AutoBits::find_even_odds() {
  const Count leader = std::max_element(weight_.begin(), weight_.end()) - weight_.begin();
  live_.clear();
  double live_weight = 0;
  for (Count i = 0; i < weight_.size(); ++i) {
    if (weight_[i] < 0.001 * weight_[leader]) continue;
    live_.push_back({unit_[i], weight_[i], guess_[i], spread_[i] + 2 * variance_[i]});
    live_weight += weight_[i];
  }
  for (Live& one : live_) one.weight *= 1 / live_weight;
  double centre = guess_[leader];
  for (int pass = 0; pass < 3; ++pass) {
    double sum = 0;
    double pulls = 0;
    for (const Live& one : live_) {
      const double pull = one.weight / std::sqrt(one.all_variance + (centre - one.guess) * (centre - one.guess));
      sum += pull * one.guess;
      pulls += pull;
    }
    centre = sum / pulls;
  }
  return line_.clipped(centre);
}

// After a batch of several rounds, the price moves at most halfway to an end of the range.
void AutoBits::choose(double centre, bool is_limited) {
  const double low = is_limited ? line_.rounded_down((line_.low() + price_) / 2) : line_.low();
  const double high = is_limited ? line_.rounded_up((line_.high() + price_) / 2) : line_.high();
  price_ = std::clamp(centre, low, high);
  if (!line_.has_ticks()) return;
  const auto [heap, height] = heap_near(price_, low, high);
  owed_ += 0.2 * doubt_of(heap, height) + 0.5 / std::sqrt(groups_);
  is_probe_ = owed_ >= 1;
  if (is_probe_) owed_ -= 1;
  price_ = is_probe_ ? line_.clipped(heap - 1) : heap;  // Only the tick below a heap shows how high the heap is.
}

AutoBits::Two AutoBits::pooled_forecast(double price) const {
  const std::vector<Two> edges = edges_at(price);
  Two pooled = Two::Zero();
  for (const Live& one : live_) pooled += one.weight * one.forecast(edges);
  return pooled;
}

// The best offer, and the pooled chance of a valuation on it. One that misses too often on one side alone rules out
// all that lie beyond it.
std::pair<double, double> AutoBits::heap_near(double aim, double low, double high) const {
  double heap = NAN;
  double height = 0;
  double least_miss = HUGE_VAL;
  double last = NAN;
  for (const double g : round_units_) {
    const double offer = g * std::floor(aim / g + 0.5);
    if (offer < low || offer > high || offer == heap || std::exchange(last, offer) == offer) continue;
    const Two at_most = pooled_forecast(offer);
    const double both_below = at_most[0] * at_most[0];
    const double both_above = (1 - at_most[1]) * (1 - at_most[1]);
    if (both_below + both_above < least_miss) {
      heap = offer;
      height = at_most[1] - at_most[0];
      least_miss = both_below + both_above;
    } else if (offer > heap && both_below >= least_miss) {
      high = offer - 1;
    } else if (offer < heap && both_above >= least_miss) {
      low = offer + 1;
    }
  }
  return {heap, height};
}

// The share of the live weight that expects less than a fifth of the heap.
double AutoBits::doubt_of(double heap, double height) const {
  const std::vector<Two> edges = edges_at(heap);
  double doubt = 0;
  for (const Live& one : live_) {
    if (const Two at_most = one.forecast(edges); at_most[1] - at_most[0] < 0.2 * height) doubt += one.weight;
  }
  return doubt;
}

// A forecaster that has fallen behind its gift starts again from the centre.
void AutoBits::share(double centre) {
  const Each gift = prior_ * (0.2 / (groups_ + 1));
  for (Count i = 0; i < gift.size(); ++i) {
    if (weight_[i] >= gift[i]) continue;
    guess_[i] = centre;
    variance_[i] = spread_[i];
  }
  weight_ += gift;
  variance_ += drift_;
  guess_ = guess_.max(line_.low()).min(line_.high());
}

}  // namespace brokerage
