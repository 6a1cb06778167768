// The broker of the proof. Its time is exponential in the number of features, so it is not offered to users.
#pragma once

#include <span>
#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage::feature_checks {

struct Design {
  Count dimension;  ///< d.
  Count knots;      ///< N: the knots are the multiples of 1/N in [-1, 1].
  Count heights;    ///< K: the least positive height is 2^(1-K).
};

/// A function on [-1, 1] that is linear between the knots.
struct Link {
  std::vector<double> at_knots;

  template <class Function>
  static Link through(Count knots, const Function& f) {
    Link link;
    for (Count k = -knots; k <= knots; ++k)
      link.at_knots.push_back(f(static_cast<double>(k) / static_cast<double>(knots)));
    return link;
  }

  double operator()(double u) const;
  bool operator==(const Link&) const = default;
};

double ramp(double u, double width);
std::vector<Link> staircases(const Design& design);

class EvenOdds {
 public:
  explicit EvenOdds(const Design& design);

  /// The price at which the bets cancel.
  double post(std::span<const double> features);

  /// Pays out the bets at this price. x is the number of ones, less 1.
  void settle(double price, int x);

  [[nodiscard]] double total_wealth() const;

 private:
  struct Team {  ///< The experts with one vector of weights.
    std::vector<double> weights;
    std::vector<double> wealths;  ///< One for each link.
    double guess = 0;
  };

  std::vector<Link> links_;
  std::vector<Team> teams_;
};

}  // namespace brokerage::feature_checks
