#include <algorithm>

#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/settings/shifted_law.hpp>

namespace brokerage {
namespace {

/// Adding a shift to a valuation, and taking it off again, moves it by less than this.
constexpr double shift_rounding = 0x1p-50;

/// At this density, that rounding moves the cdf by 1e-9.
constexpr double steep_density = 0x1p20;

}  // namespace

std::pair<Rational, Rational> support_of(const Market& market) {
  const Distribution& law = market.distribution();
  if (!law.mixture().betas.empty()) return {0, 1};
  const auto has_mass = [](const Distribution::Knot& knot) { return knot.atom > 0 || knot.density > 0; };
  return {std::find_if(law.knots().begin(), law.knots().end(), has_mass)->at, law.quantile(1)};
}

Market shifted(const Market& market, const Rational& shift, std::string name) {
  Mixture moved = market.distribution().mixture();
  for (auto& atom : moved.atoms) atom.at += shift;
  for (auto& piece : moved.pieces) piece = {piece.low + shift, piece.high + shift, piece.mass};
  return {std::move(name), std::move(moved)};
}

ShiftedLaw::ShiftedLaw(Market market, const Ticks* ticks, std::function<Rational()> exact_shift)
    : market_(std::move(market)),
      ticks_(ticks),
      exact_shift_(std::move(exact_shift)),
      best_reward_(market_.best_reward()),
      median_(market_.quantile(0.5)),
      is_steep_(!market_.shape().resolved_by_doubles) {
  for (const auto& segment : market_.segments()) {
    is_steep_ = is_steep_ || segment.density > steep_density;
    if (segment.has_atom) atoms_.push_back(segment.start);
    if (segment.has_atom && ticks != nullptr) atoms_by_loss_.emplace_back(segment.atom_loss, segment.start);
  }
  std::sort(atoms_by_loss_.begin(), atoms_by_loss_.end());
}

Quote ShiftedLaw::against_best_price(const Price& price) const {
  const double unshifted = price.value() - shift_;
  const auto atom = std::lower_bound(atoms_.begin(), atoms_.end(), unshifted - shift_rounding);
  const bool near_atom = atom != atoms_.end() && *atom <= unshifted + shift_rounding;
  if (near_atom && price.exact() == nullptr) return market_.quote(*atom);  // A double stands for the valuation.
  const Price moved = near_atom || is_steep_ ? Price(ExactPrice{rational_of(price) - exact_shift_()}) : unshifted;
  if (!moved.in_unit_interval()) return {moved.value() < 0.5 ? 0.0 : 1.0, best_reward_};
  return market_.quote(moved);
}

// The best tick is next to the median, or on an atom.
std::pair<double, Count> ShiftedLaw::least_losing_tick() const {
  const auto loss_at = [&](Count tick) { return std::pair(against_best_price(ticks_->price(tick)).loss, tick); };
  const Count central = ticks_->at_or_below(median_ + shift_);
  auto least = std::min(
      {loss_at(std::max<Count>(central - 1, 0)), loss_at(central), loss_at(std::min(central + 1, ticks_->last()))});
  for (const auto& [loss, place] : atoms_by_loss_) {
    if (loss >= least.first) break;
    const Count tick = ticks_->at_or_below(place + shift_ + shift_rounding);
    if (place + shift_ - shift_rounding <= ticks_->shares_of(tick).second) least = std::min(least, loss_at(tick));
  }
  return least;
}

RoundQuote ShiftedLaw::quote(const Price& price) const {
  const auto [cdf, loss] = against_best_price(price);
  return {cdf, cdf, ticks_ == nullptr ? loss : std::max(0.0, loss - least_losing_tick().first)};
}

Price ShiftedLaw::best_price() const {
  if (ticks_ != nullptr) return ticks_->price(least_losing_tick().second);
  return std::clamp(market_.best_price() + shift_, 0.0, 1.0);
}

Valuations ShiftedLaw::valuations(double u, double v) const {
  return {std::clamp(market_.quantile(u) + shift_, 0.0, 1.0), std::clamp(market_.quantile(v) + shift_, 0.0, 1.0)};
}

}  // namespace brokerage
