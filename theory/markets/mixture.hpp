// The families of valuation laws, each written as a mixture of atoms, uniform pieces and Beta laws.
#pragma once

#include <vector>

#include <brokerage/theory/numbers/beta.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

struct Atom {
  Rational at;
  Rational mass;
};

struct UniformPiece {
  Rational low;
  Rational high;
  Rational mass;
};

struct BetaPart {
  Beta law;
  Rational mass;
};

struct Mixture {
  std::vector<Atom> atoms = {};
  std::vector<UniformPiece> pieces = {};
  std::vector<BetaPart> betas = {};

  void add(const Rational& weight, const Mixture& other);
  [[nodiscard]] Rational total_mass() const;
};

Mixture uniform(const Rational& low, const Rational& high);

/// Theorem 2: the density f_e is 2e on [0, 1/8], 1 on (1/8, 7/8) and 2(1 - e) on [7/8, 1], for e in [0, 1].
Mixture tilt(const Rational& epsilon);

/// Theorem 4: uniform on ((k - 1)/2^n, k/2^n), for k from 1 to 2^n.
Mixture needle(Count depth, const BigInt& cell);
constexpr Count max_needle_depth = 4096;

/// Theorem 5: masses (1 - e)/4, 1/4, 1/4, (1 + e)/4 at 0, 1/3, 2/3, 1, for e in [-1/4, 1/4].
Mixture four_atoms(const Rational& epsilon);

}  // namespace brokerage
