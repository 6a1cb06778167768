#include <algorithm>
#include <bit>
#include <cmath>
#include <queue>

#include <brokerage/theory/markets/detail/empirical_law.hpp>
#include <brokerage/theory/markets/on_ticks.hpp>
#include <brokerage/theory/markets/roles_market.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {
namespace {

/// A price in [0, 1] is nearer than this to its double.
constexpr double price_rounding = 0x1p-50;

/// A reward in doubles, with tabulated Beta parts, is nearer than this to the true one.
constexpr double reward_rounding = 1e-12;

/// With a Beta part, the search ends when no price can earn more than the best so far by this share.
constexpr double beta_search_tolerance = 5e-10;

/// A smooth peak takes a tenth as many.
constexpr Count most_halvings = 4'000'000;

struct Peak {
  Count at;
  double reward;
  double ceiling;  ///< No price earns more, not even one between two points.
};

/// Branch and bound over rising prices that are numbered 0 to `last`. F rises and H falls, so between a and b no price
/// earns more than F(b) H(a). The span with the highest such ceiling is halved next.
template <class SplitAt>
Peak highest_peak(Count last, const SplitAt& split_at, double tolerance) {
  struct Span {
    Count low;
    Count high;
    RolesSplit best_case;

    [[nodiscard]] std::pair<double, Count> rank() const { return {best_case.reward(), -low}; }
    bool operator<(const Span& other) const { return rank() < other.rank(); }
  };
  std::pair<double, Count> best = {-1, 0};  // The reward, and minus the point, so that the lowest wins a tie.
  const auto visit = [&](Count point) {
    const RolesSplit split = split_at(point);
    best = std::max(best, {split.reward(), -point});
    return split;
  };
  std::priority_queue<Span> spans;
  double ceiling = 0;
  const auto add = [&](Count low, Count high, RolesSplit best_case) {
    if (high - low == 1) ceiling = std::max(ceiling, best_case.reward());
    if (const Span span = {low, high, best_case}; high - low > 1 && span.rank() > best) spans.push(span);
  };
  const auto is_open = [&] {
    return !spans.empty() && spans.top().rank() > std::pair(best.first * (1 + tolerance), best.second);
  };
  add(0, last, {visit(last).seller_accepts, visit(0).buyer_refuses});
  for (Count halvings = 0; halvings < most_halvings && is_open(); ++halvings) {
    const Span span = spans.top();
    spans.pop();
    const Count middle = span.low + (span.high - span.low) / 2;
    const RolesSplit split = visit(middle);
    add(span.low, middle, {split.seller_accepts, span.best_case.buyer_refuses});
    add(middle, span.high, {span.best_case.seller_accepts, split.buyer_refuses});
  }
  return {-best.second, best.first, std::max(ceiling, spans.empty() ? 0 : spans.top().best_case.reward())};
}

double sample_slack(const Market& market) {
  const EmpiricalLaw* sample = market.sample();
  return sample == nullptr ? 0 : Units(sample->value(0), sample->value(sample->knots() - 1)).slack();
}

bool has_beta_part(const Market& market) {
  return market.sample() == nullptr && !market.distribution().mixture().betas.empty();
}

/// The nearest atom, if one lies within reach.
const Market::Segment* atom_within(const Market& market, double price, double reach) {
  if (market.shape().regularity != Regularity::general) return nullptr;
  const auto& all = market.segments();
  const Market::Segment* nearest = nullptr;
  auto next = std::partition_point(all.begin(), all.end(), [&](const auto& s) { return s.start < price - reach; });
  for (; next != all.end() && next->start <= price + reach; ++next) {
    if (next->has_atom && (nearest == nullptr || std::abs(next->start - price) < std::abs(nearest->start - price)))
      nearest = &*next;
  }
  return nearest;
}

}  // namespace

// At a knot the reward is at least its limits from both sides. So the lowest maximiser is a knot, or else lies between
// two knots, where F rises and H falls. The cdf of a sample is flat there.
RolesMarket::RolesMarket(Market seller, Market buyer)
    : seller_(std::move(seller)),
      buyer_(std::move(buyer)),
      slack_(std::max(sample_slack(seller_), sample_slack(buyer_))) {
  consider_knots_of(seller_);
  if (seller_.sample() == nullptr) consider_knots_of(buyer_);
  const bool has_sample = seller_.sample() != nullptr || buyer_.sample() != nullptr;
  if (has_beta_part(seller_) || has_beta_part(buyer_)) {
    best_reward_error_ = reward_rounding;
    if (!has_sample) search_doubles();
  } else if (!has_sample) {
    consider_vertices();
  }
}

Rational RolesMarket::reward(const Rational& price) const {
  return seller_.split({price}).cdf() * (1 - buyer_.split({price}).below);
}

void RolesMarket::consider(const Rational& price) {
  const Rational earned = reward(price);
  if (earned < best_reward_ || (earned == best_reward_ && price > best_price_)) return;
  best_price_ = price;
  best_reward_ = earned;
}

double RolesMarket::reward_ceiling_near(double price) const {
  const double reach = 2 * slack_ + price_rounding;
  return seller_.quote(std::min(price + reach, 1.0)).cdf * (price < reach ? 1 : 1 - buyer_.quote(price - reach).cdf);
}

// A sample may be large, so doubles rule out nearly all its values, and only the rest become rationals.
void RolesMarket::consider_knots_of(const Market& side) {
  const auto& knots = side.segments();
  if (side.sample() == nullptr) {
    for (const auto& knot : knots) consider(side.exact_start(knot).value);
    return;
  }
  std::vector<double> ceilings;
  ceilings.reserve(knots.size());
  for (const auto& knot : knots) ceilings.push_back(reward_ceiling_near(knot.start));
  consider(side.exact_start(knots[std::max_element(ceilings.begin(), ceilings.end()) - ceilings.begin()]).value);
  const double to_beat = std::max(0.0, to_double(best_reward_) - reward_rounding);
  for (std::size_t i = 0; i < knots.size(); ++i) {
    if (ceilings[i] > to_beat) consider(side.exact_start(knots[i]).value);
  }
}

// From a knot a to the next, F = f + s (p - a) and H = h - b (p - a). Their product peaks at p = a + (h/b - f/s)/2.
void RolesMarket::consider_vertices() {
  auto selling = seller_.distribution().knots().begin();
  auto buying = buyer_.distribution().knots().begin();
  for (Rational start = 0; start < 1;) {
    const Rational end = std::min(std::next(selling)->at, std::next(buying)->at);
    if (selling->density > 0 && buying->density > 0) {
      const Rational f = seller_.split({start}).cdf();
      const Rational h = buyer_.split({start}).above;
      const Rational vertex = start + (h / buying->density - f / selling->density) / 2;
      if (start < vertex && vertex < end) consider(vertex);
    }
    if (std::next(selling)->at == end) ++selling;
    if (std::next(buying)->at == end) ++buying;
    start = end;
  }
}

// Doubles rise with their bit patterns. Where they are too sparse for a Beta part, the error says so.
void RolesMarket::search_doubles() {
  const auto split_at = [&](Count bits) { return split(std::bit_cast<double>(bits)); };
  const Peak peak = highest_peak(std::bit_cast<Count>(1.0), split_at, beta_search_tolerance);
  if (peak.reward > to_double(best_reward_) * (1 + reward_rounding))
    consider(meaning_of(std::bit_cast<double>(peak.at)));
  best_reward_error_ += std::max(0.0, peak.ceiling - to_double(best_reward_));
}

Rational RolesMarket::meaning_of(double price) const {
  const double reach = is_short_binary(price) ? 0 : slack_;
  const auto* selling = atom_within(seller_, price, reach);
  const auto* buying = atom_within(buyer_, price, reach);
  if (buying != nullptr && (selling == nullptr || std::abs(buying->start - price) < std::abs(selling->start - price)))
    return buyer_.exact_start(*buying).value;
  return selling != nullptr ? seller_.exact_start(*selling).value : Rational(price);
}

RolesSplit RolesMarket::split(const Price& price) const {
  const auto is_off_atoms = [&](const Market& side) {
    return atom_within(side, price.value(), slack_ + price_rounding) == nullptr;
  };
  if (is_off_atoms(seller_) && is_off_atoms(buyer_)) return {seller_.quote(price).cdf, buyer_.quote(price).cdf};
  const auto [low, high] = price.ends();
  const ExactPrice exact =
      price.exact() != nullptr ? *price.exact() : ExactPrice{(meaning_of(low) + meaning_of(high)) / 2};
  return {to_double(seller_.split(exact).cdf()), to_double(buyer_.split(exact).below)};
}

RolesSplit RolesMarket::split_at_tick(const Ticks& ticks, Count tick) const {
  return {brokerage::split_at_tick(seller_, ticks, tick).cdf, brokerage::split_at_tick(buyer_, ticks, tick).below};
}

// Among very fine ticks the search would be long, but the one below the best price is as good as any, up to rounding.
// Not so in a sample, where different values can stand for one tick, and it can earn more than any price.
Count RolesMarket::best_tick(const Ticks& ticks) const {
  const auto split_at = [&](Count tick) { return split_at_tick(ticks, tick); };
  const Count below_best = ticks.at_or_below(Price(ExactPrice{best_price_}));
  if (slack_ == 0 && split_at(below_best).reward() >= to_double(best_reward_) * (1 - price_rounding)) return below_best;
  return highest_peak(ticks.last(), split_at, 0).at;
}

}  // namespace brokerage
