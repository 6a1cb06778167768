#include <brokerage/theory/markets/mixture.hpp>

namespace brokerage {

void Mixture::add(const Rational& weight, const Mixture& other) {
  for (const auto& atom : other.atoms) atoms.push_back({atom.at, weight * atom.mass});
  for (const auto& piece : other.pieces) pieces.push_back({piece.low, piece.high, weight * piece.mass});
  for (const auto& part : other.betas) betas.push_back({part.law, weight * part.mass});
}

Rational Mixture::total_mass() const {
  Rational total = 0;
  for (const auto& atom : atoms) total += atom.mass;
  for (const auto& piece : pieces) total += piece.mass;
  for (const auto& part : betas) total += part.mass;
  return total;
}

Mixture uniform(const Rational& low, const Rational& high) { return {.pieces = {{low, high, 1}}}; }

Mixture tilt(const Rational& epsilon) {
  return {.pieces = {{0, fraction(1, 8), epsilon / 4},
                     {fraction(1, 8), fraction(7, 8), fraction(3, 4)},
                     {fraction(7, 8), 1, (1 - epsilon) / 4}}};
}

Mixture needle(Count depth, const BigInt& cell) {
  const Rational width = power_of_two(-depth);
  return uniform(Rational(cell - 1) * width, Rational(cell) * width);
}

Mixture four_atoms(const Rational& epsilon) {
  return {.atoms = {{0, (1 - epsilon) / 4},
                    {fraction(1, 3), fraction(1, 4)},
                    {fraction(2, 3), fraction(1, 4)},
                    {1, (1 + epsilon) / 4}}};
}

}  // namespace brokerage
