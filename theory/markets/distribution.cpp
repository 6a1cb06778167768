#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {
namespace {

Mixture validated(Mixture mixture) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw InputError(message);
  };
  for (const auto& atom : mixture.atoms) {
    require(atom.at >= 0 && atom.at <= 1 && atom.mass >= 0, "an atom needs a place in [0, 1] and a mass of at least 0");
  }
  for (const auto& piece : mixture.pieces) {
    require(piece.low >= 0 && piece.low < piece.high && piece.high <= 1 && piece.mass >= 0,
            "a uniform piece needs 0 <= low < high <= 1 and a mass of at least 0");
  }
  for (const auto& part : mixture.betas) {
    require(part.law.a > 0 && part.law.b > 0 && part.mass >= 0,
            "a Beta part needs positive parameters and a mass of at least 0");
  }
  if (const Rational total = mixture.total_mass(); total != 1) {
    throw InputError(fmt::format("the masses add up to {}; they must add up to 1", total.str()));
  }
  const auto is_empty = [](const auto& part) { return part.mass == 0; };
  std::erase_if(mixture.atoms, is_empty);
  std::erase_if(mixture.pieces, is_empty);
  std::erase_if(mixture.betas, is_empty);
  return mixture;
}

std::vector<Distribution::Knot> knots_of(const Mixture& mixture) {
  // Until the sweep below, `density` holds the change of the density.
  std::vector<Distribution::Knot> changes = {{0, 0, 0, 0}};
  for (const auto& atom : mixture.atoms) changes.push_back({atom.at, 0, atom.mass, 0});
  for (const auto& piece : mixture.pieces) {
    const Rational density = piece.mass / (piece.high - piece.low);
    changes.push_back({piece.low, 0, 0, density});
    changes.push_back({piece.high, 0, 0, -density});
  }
  changes.push_back({1, 0, 0, 0});
  const auto by_place = [](const auto& a, const auto& b) { return a.at < b.at; };
  if (!std::is_sorted(changes.begin(), changes.end(), by_place)) std::sort(changes.begin(), changes.end(), by_place);

  std::vector<Distribution::Knot> knots = {{0, 0, 0, 0}};
  for (const auto& change : changes) {
    if (const auto& last = knots.back(); change.at != last.at) {
      knots.push_back({change.at, last.below + last.atom + last.density * (change.at - last.at), 0, last.density});
    }
    knots.back().atom += change.atom;
    knots.back().density += change.density;
  }
  return knots;
}

}  // namespace

Distribution::Distribution(Mixture mixture) : mixture_(validated(std::move(mixture))), knots_(knots_of(mixture_)) {
  find_best_price();
}

Rational Distribution::beta_mass_below(const Rational& price) const {
  Rational mass = 0;
  for (const auto& part : mixture_.betas) {
    // Doubles are dense near 0 only, so a price near 1 is measured from that end.
    mass += part.mass * (2 * price <= 1 ? Rational(part.law.cdf(to_double(price)))
                                        : 1 - Rational(part.law.mirrored().cdf(to_double(1 - price))));
  }
  return mass;
}

Split Distribution::split_at(const Knot& knot) const {
  const Rational below = knot.below + beta_mass_below(knot.at);
  return {below, knot.atom, 1 - below - knot.atom};
}

Split Distribution::split(const Rational& price) const {
  if (price < 0 || price > 1) {
    throw InputError(fmt::format("the price is {}; it must lie in [0, 1]", to_double(price)));
  }
  const Knot& knot =
      *std::prev(std::partition_point(knots_.begin(), knots_.end(), [&](const Knot& k) { return k.at <= price; }));
  if (knot.at == price) return split_at(knot);
  const Rational below = knot.below + knot.atom + knot.density * (price - knot.at) + beta_mass_below(price);
  return {below, 0, 1 - below};
}

Rational Distribution::quantile(const Rational& u) const {
  const auto next =
      std::partition_point(knots_.begin(), knots_.end(), [&](const Knot& k) { return split_at(k).cdf() < u; });
  if (split_at(*next).below <= u) return next->at;
  const Knot& knot = *std::prev(next);
  if (mixture_.betas.empty()) return knot.at + (u - knot.below - knot.atom) / knot.density;
  const auto price_at = [&](double log_share) {
    return knot.at + (next->at - knot.at) * Rational(std::exp(log_share));
  };
  return price_at(root_of_increasing([&](double y) { return to_double(split(price_at(y)).below - u); }, -700, 0));
}

// Off the atoms the reward is 2F(1 - F) <= 1/2. So the maximum is at an atom or at the lowest median.
void Distribution::find_best_price() {
  const Rational half = fraction(1, 2);
  const Rational rounding = mixture_.betas.empty() ? Rational(0) : power_of_two(-48);
  best_price_ = quantile(half);
  best_reward_ = half;
  for (const auto& knot : knots_) {
    if (knot.atom == 0) continue;
    const Rational reward = split_at(knot).reward();
    const bool better = reward > best_reward_ + rounding;
    if (better || (reward >= best_reward_ - rounding && knot.at < best_price_)) best_price_ = knot.at;
    best_reward_ = std::max(best_reward_, reward);
  }
}

}  // namespace brokerage
