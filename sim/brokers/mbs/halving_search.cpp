#include <algorithm>

#include <brokerage/sim/brokers/mbs/halving_search.hpp>
#include <brokerage/theory/markets/distribution.hpp>

namespace brokerage {

Quote HalvingSearch::quote() const {
  return lone_ ? lone_->quotes.at(sign(lone_->offset) + 1) : market_.quote(Price(ExactPrice{price_}));
}

void HalvingSearch::move(int direction) {
  if (lone_) {
    // An atom that has fallen out of reach stays on its side for ever, as one at the edge does.
    lone_->offset = std::clamp(2 * lone_->offset - direction, Rational(-1), Rational(1));
    return;
  }
  reach_ /= 2;
  price_ += direction * reach_;
  if (++moves_ % 128 == 0) look_for_lone_atom();
}

void HalvingSearch::look_for_lone_atom() {
  const Rational low = price_ - reach_;
  const Rational high = price_ + reach_;
  const Rational mass_in_reach = market_.split({high}).cdf() - market_.split({low}).below;
  const auto& segments = market_.segments();
  auto segment = std::partition_point(segments.begin(), segments.end(),
                                      [rounded = to_double(low)](const auto& s) { return s.start < rounded; });
  for (; segment != segments.end() && segment->start <= to_double(high); ++segment) {
    const ExactPrice knot = market_.exact_start(*segment);
    if (!segment->has_atom || knot.value < low || knot.value > high) continue;
    // The rest of the mass is too small to show in a double.
    if (mass_in_reach - market_.split(knot).at > power_of_two(-80)) continue;
    const Quote on = market_.quote(Price(knot));
    const double below = segment->below;
    lone_ = {(knot.value - price_) / reach_,
             {Quote{on.cdf, market_.loss_off_atoms(on.cdf)}, on, Quote{below, market_.loss_off_atoms(below)}}};
  }
}

}  // namespace brokerage
