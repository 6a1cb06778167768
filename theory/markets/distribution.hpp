#pragma once

#include <vector>

#include <brokerage/theory/markets/mixture.hpp>

namespace brokerage {

/// How a price p divides the valuations: L = P(V < p), a = P(V = p), R = P(V > p).
struct Split {
  Rational below;
  Rational at;
  Rational above;

  [[nodiscard]] Rational cdf() const { return below + at; }

  /// A trade fails only when both valuations lie on one side: E G(p) = 1 - L^2 - R^2.
  [[nodiscard]] Rational reward() const { return 1 - below * below - above * above; }
};

/// The law of a valuation, in rationals. It is exact, except that a Beta part is evaluated in doubles.
class Distribution {
 public:
  /// A point at which an atom sits or the density of the uniform pieces changes. 0 and 1 always are knots.
  struct Knot {
    Rational at;
    Rational below;    ///< The mass of atoms and pieces to the left of the knot.
    Rational atom;     ///< The mass at the knot.
    Rational density;  ///< Of the pieces, from here to the next knot.
  };

  /// Throws an InputError unless the mixture is a probability law on [0, 1].
  explicit Distribution(Mixture mixture);

  [[nodiscard]] Split split(const Rational& price) const;
  [[nodiscard]] Rational cdf(const Rational& price) const { return split(price).cdf(); }
  [[nodiscard]] Rational reward(const Rational& price) const { return split(price).reward(); }

  /// The lowest x with F(x) >= u, for u in (0, 1].
  [[nodiscard]] Rational quantile(const Rational& u) const;

  /// The lowest maximiser of the reward, and the maximum.
  [[nodiscard]] const Rational& best_price() const { return best_price_; }
  [[nodiscard]] const Rational& best_reward() const { return best_reward_; }

  /// Without its parts of zero mass.
  [[nodiscard]] const Mixture& mixture() const { return mixture_; }
  [[nodiscard]] const std::vector<Knot>& knots() const { return knots_; }
  [[nodiscard]] Split split_at(const Knot& knot) const;

 private:
  [[nodiscard]] Rational beta_mass_below(const Rational& price) const;
  void find_best_price();

  Mixture mixture_;
  std::vector<Knot> knots_;
  Rational best_price_;
  Rational best_reward_;
};

}  // namespace brokerage
