// The broker of the proof, for the features (1, z). With more it is far too slow, so it is not offered to users.
#pragma once

#include <brokerage/theory/checks/side_information/parts.hpp>

namespace brokerage::feature_checks {

/// A function on [-1, 1], by its values at the knots: the multiples of 1/N. It is linear between them.
using Link = std::vector<double>;

inline Link link_through(Count knots, const RealFunction& f) {
  Link link;
  for (Count k = -knots; k <= knots; ++k) link.push_back(f(real(k) / real(knots)));
  return link;
}

inline double value_at(const Link& link, double u) {
  const double position = (u + 1) / 2 * real(std::ssize(link) - 1);
  const Count knot = std::min(static_cast<Count>(position), std::ssize(link) - 2);
  return link[knot] + (position - real(knot)) * (link[knot + 1] - link[knot]);
}

/// With N knots on each side of 0, and K positive heights.
inline std::vector<Link> staircases(Count knots, Count heights) {
  const auto height = [&](Count level) { return level == 0 ? 0 : std::exp2(level - heights); };
  std::vector<Link> links;
  for_each_sequence(2 * knots, heights + 1, [&](const Counts& levels) {
    const auto middle = levels.begin() + knots;  // The levels must rise from here towards both ends.
    if (!std::is_sorted(levels.begin(), middle, std::greater()) || !std::is_sorted(middle, levels.end())) return;
    Link& link = links.emplace_back();
    for (Count k = 0; k < 2 * knots; ++k) link.push_back(k < knots ? -height(levels[k]) : height(levels[k]));
    link.insert(link.begin() + knots, 0);
  });
  return links;
}

class EvenOdds {
 public:
  EvenOdds(Count knots, Count heights) : links_(staircases(knots, heights)) {
    const double n = real(knots);
    const double share = 0.5 / square(2 * n + 1);  // Of a team's staircases, and of its ramps.
    std::vector<double> wealths(links_.size(), share / static_cast<double>(links_.size()));
    for (Count width = 1; width <= knots; ++width) {
      links_.push_back(link_through(knots, [&](double u) { return ramp(u, real(width) / n); }));
      wealths.push_back(share / n);
    }
    const Link weights = link_through(knots, std::identity());
    for (const double base : weights) {
      for (const double slope : weights) teams_.push_back({base, slope, wealths});
    }
  }

  /// The price at which the bets cancel.
  double post(double z) {
    for (Team& team : teams_) {
      team.guess = std::clamp(team.base + team.slope * z, 0.0, 1.0);
      team.bets.assign(links_.front().size(), 0);
      for (std::size_t j = 0; j < links_.size(); ++j) {
        for (std::size_t k = 0; k < team.bets.size(); ++k) team.bets[k] += team.wealths[j] * links_[j][k];
      }
    }
    const auto all_bets = [&](double price) {
      double sum = 0;
      for (const Team& team : teams_) sum += value_at(team.bets, price - team.guess);
      return sum;
    };
    return root_of_increasing(all_bets, 0, 1);
  }

  /// Pays out the bets at this price, and returns the total wealth. x is the number of ones, less 1.
  double settle(double price, int x) {
    double total = 0;
    for (Team& team : teams_) {
      for (std::size_t j = 0; j < links_.size(); ++j) {
        team.wealths[j] *= 1 + value_at(links_[j], price - team.guess) * x / 2;
        total += team.wealths[j];
      }
    }
    return total;
  }

 private:
  struct Team {  ///< The experts that share their weights, and so their guess.
    double base;
    double slope;
    std::vector<double> wealths;  ///< One for each link.
    double guess = 0;
    Link bets = {};  ///< The sum of wealth times link, which makes the search for the price cheap.
  };

  std::vector<Link> links_;
  std::vector<Team> teams_;
};

}  // namespace brokerage::feature_checks
