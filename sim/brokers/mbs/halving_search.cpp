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
  const Distribution& law = market_.distribution();
  const Rational low = price_ - reach_;
  const Rational high = price_ + reach_;
  const Rational mass_in_reach = law.cdf(high) - law.split(low).below;
  auto knot = std::partition_point(law.knots().begin(), law.knots().end(), [&](const auto& k) { return k.at < low; });
  for (; knot != law.knots().end() && knot->at <= high; ++knot) {
    // The rest of the mass is too small to show in a double.
    if (knot->atom == 0 || mass_in_reach - knot->atom > power_of_two(-80)) continue;
    const Quote on = market_.quote(Price(ExactPrice{knot->at}));
    const double below = to_double(law.split_at(*knot).below);
    lone_ = {(knot->at - price_) / reach_,
             {Quote{on.cdf, market_.loss_off_atoms(on.cdf)}, on, Quote{below, market_.loss_off_atoms(below)}}};
  }
}

}  // namespace brokerage
