#include <algorithm>
#include <cmath>
#include <numbers>

#include <brokerage/theory/markets/pairs.hpp>
#include <brokerage/theory/numbers/solvers.hpp>
#include <brokerage/theory/reward.hpp>

namespace brokerage {

// Each piece is cut at the price. A part then lies wholly on one side, so its midpoint can stand for it.
Rational pair_probability(const Mixture& mixture, const Rational& price, const PairEvent& event) {
  std::vector<Atom> cells = mixture.atoms;
  for (const auto& [low, high, mass] : mixture.pieces) {
    const Rational cut = std::clamp(price, low, high);
    cells.push_back({(low + cut) / 2, mass * (cut - low) / (high - low)});
    cells.push_back({(cut + high) / 2, mass * (high - cut) / (high - low)});
  }
  Rational probability = 0;
  for (const auto& first : cells) {
    for (const auto& second : cells) {
      if (event(first.at, second.at)) probability += first.mass * second.mass;
    }
  }
  return probability;
}

Rational trade_probability_by_pairs(const Mixture& mixture, const Rational& price) {
  return pair_probability(mixture, price, [&](const Rational& v, const Rational& w) { return trades(price, v, w); });
}

// The substitution x = sin^2(angle) removes the poles of a density with parameters of 1/2.
Approximation trade_probability_by_quadrature(const Beta& law, double price) {
  const auto place = [](double angle) { return std::sin(angle) * std::sin(angle); };
  const auto weight = [&](double angle) { return law.density(place(angle)) * std::sin(2 * angle); };
  const Quadrature angles = {0, std::numbers::pi / 2, 1e-11, {std::asin(std::sqrt(price))}};
  Approximation probability = integrate(
      [&](double first) {
        const auto traded = [&](double second) {
          return trades(price, place(first), place(second)) ? weight(second) : 0;
        };
        return weight(first) * integrate(traded, angles).value;
      },
      angles);
  return probability += {0, angles.tolerance};
}

}  // namespace brokerage
