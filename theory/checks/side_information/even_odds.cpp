#include <algorithm>
#include <cmath>
#include <numeric>

#include <brokerage/theory/checks/side_information/even_odds.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage::feature_checks {
namespace {

/// Where u lies among so many knots: past which one, and how far towards the next.
struct Place {
  Place(double u, std::size_t knots) {
    const double position = (u + 1) / 2 * static_cast<double>(knots - 1);
    knot = std::min(static_cast<std::size_t>(position), knots - 2);
    part = position - static_cast<double>(knot);
  }

  [[nodiscard]] double on(const Link& link) const {
    return (1 - part) * link.at_knots[knot] + part * link.at_knots[knot + 1];
  }

  std::size_t knot;
  double part;
};

}  // namespace

double Link::operator()(double u) const { return Place(u, at_knots.size()).on(*this); }

double ramp(double u, double width) { return std::clamp(u / width, -1.0, 1.0); }

std::vector<Link> staircases(const Design& design) {
  std::vector<std::vector<double>> halves;
  for_each_sequence(design.knots, design.heights + 1, [&](const Counts& levels) {
    if (!std::is_sorted(levels.begin(), levels.end())) return;
    auto& half = halves.emplace_back(1, 0.0);
    for (const Count level : levels) half.push_back(level == 0 ? 0 : std::exp2(level - design.heights));
  });
  std::vector<Link> links;
  for (const auto& left : halves) {
    for (const auto& right : halves) {
      links.push_back(Link::through(design.knots, [&](double u) {
        const auto knot = std::lround(std::abs(u) * static_cast<double>(design.knots));
        return u < 0 ? -left[knot] : right[knot];
      }));
    }
  }
  return links;
}

EvenOdds::EvenOdds(const Design& design) : links_(staircases(design)) {
  const auto n = static_cast<double>(design.knots);
  const double share = 0.5 / std::pow(2 * n + 1, design.dimension);
  std::vector<double> wealths(links_.size(), share / static_cast<double>(links_.size()));
  for (Count width = 1; width <= design.knots; ++width) {
    links_.push_back(Link::through(design.knots, [&](double u) { return ramp(u, static_cast<double>(width) / n); }));
    wealths.push_back(share / n);
  }
  for_each_sequence(design.dimension, 2 * design.knots + 1, [&](const Counts& knots) {
    teams_.push_back({{}, wealths});
    for (const Count knot : knots) teams_.back().weights.push_back(static_cast<double>(knot) / n - 1);
  });
}

double EvenOdds::post(std::span<const double> features) {
  // A team's bets add up to one function that is linear between the knots, which makes the search cheap.
  std::vector<Link> bets(teams_.size(), {std::vector<double>(links_.front().at_knots.size())});
  for (std::size_t i = 0; i < teams_.size(); ++i) {
    Team& team = teams_[i];
    team.guess = std::clamp(std::inner_product(features.begin(), features.end(), team.weights.begin(), 0.0), 0.0, 1.0);
    std::vector<double>& sums = bets[i].at_knots;
    for (std::size_t j = 0; j < links_.size(); ++j) {
      for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += team.wealths[j] * links_[j].at_knots[k];
    }
  }
  const auto all_bets = [&](double price) {
    double sum = 0;
    for (std::size_t i = 0; i < teams_.size(); ++i) sum += bets[i](price - teams_[i].guess);
    return sum;
  };
  return root_of_increasing(all_bets, 0, 1);
}

void EvenOdds::settle(double price, int x) {
  for (Team& team : teams_) {
    const Place place(price - team.guess, links_.front().at_knots.size());
    for (std::size_t j = 0; j < links_.size(); ++j) team.wealths[j] *= 1 + place.on(links_[j]) * x / 2;
  }
}

double EvenOdds::total_wealth() const {
  double total = 0;
  for (const Team& team : teams_) total = std::accumulate(team.wealths.begin(), team.wealths.end(), total);
  return total;
}

}  // namespace brokerage::feature_checks
