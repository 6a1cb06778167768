#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/sim/experiments/beyond/detail/hill_climb.hpp>
#include <brokerage/sim/experiments/beyond/family.hpp>

namespace brokerage {
namespace {

/// Keeps specs short, and off the dyadic points.
Rational to_decimals(double x, Count places) {
  return Rational(floor_of(Rational(x) * power(10, places))) / power(10, places);
}

}  // namespace

std::string spec_with_density(const TwoPieces& market, const Rational& lipschitz) {
  const auto [position, steep_mass, flattening, gap] = market;
  const Rational unit = 1 / lipschitz;
  const Rational mass = to_decimals(steep_mass, 4);
  const Rational first = mass * unit;
  const Rational second = std::min((1 - mass) * unit * to_decimals(std::exp2(flattening), 2), 1 - first);
  const Rational between = to_decimals(gap, 3) * std::min(4 * unit, 1 - first - second);
  const Rational room = 1 - first - between - second;
  const Rational start = std::min(to_decimals(position * to_double(room), 15), room);  // The double may be above it.
  const Rational restart = start + first + between;
  return fmt::format("{}*uniform:{},{}+{}*uniform:{},{}", mass.str(), start.str(), (start + first).str(),
                     (1 - mass).str(), restart.str(), (restart + second).str());
}

std::string TwoPieces::spec(Count depth) const { return spec_with_density(*this, power_of_two(depth)); }

std::vector<FamilyMember> family_at(Count depth) {
  RandomStream places({0, static_cast<std::uint64_t>(depth)}, Channel::shuffle);
  const Count cells = Count{1} << depth;
  const Count cell = 1 + static_cast<Count>(places() % cells);
  const Rational spike_width = fraction(1, 2 * cells - 1);
  const Rational spike = to_decimals(places.uniform() * to_double(1 - spike_width), 15);
  return {
      {"needle", fmt::format("needle:{},{}", depth, cell)},
      {"interval", TwoPieces{places.uniform()}.spec(depth)},
      {"spike", fmt::format("1/2*uniform+1/2*uniform:{},{}", spike.str(), (spike + spike_width).str())},
      {"kink",
       TwoPieces{.position = places.uniform(), .flattening = std::min(static_cast<double>(depth), 4.0)}.spec(depth)},
      {"gap", TwoPieces{.position = places.uniform(), .gap = 0.3}.spec(depth)},
      {"flat stretch",
       TwoPieces{.position = places.uniform(), .steep_mass = 0.5 + std::exp2(-3 - 5 * places.uniform()), .gap = 0.7}
           .spec(depth)}};
}

std::vector<FamilyMember> whole_family() {
  std::vector<FamilyMember> family;
  for (const char* spec : {"uniform", "beta:3,3", "beta:2,5", "beta:1,9", "beta:30,7", "tilt:0.07", "tilt:0.8",
                           "0.7*beta:8,2+0.3*beta:2,20"}) {
    family.push_back({"smooth", spec});
  }
  for (const Count depth : family_depths) {
    for (auto& member : family_at(depth)) family.push_back(std::move(member));
  }
  return family;
}

}  // namespace brokerage
