#include <algorithm>
#include <cmath>

#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/regularity.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {
namespace {

/// The supremum of the Beta parts' summed density on [low, high]: each peak of a grid is refined. The grid has a point
/// at every percentile of every part, so that it cannot step over a narrow one.
double beta_density_supremum(const std::vector<BetaPart>& parts, double low, double high) {
  if (parts.empty()) return 0;
  const auto density = [&](double x) {
    double sum = 0;
    for (const auto& part : parts) sum += to_double(part.mass) * part.law.density(x);
    return sum;
  };
  std::vector<double> grid = {low, high};
  for (const auto& part : parts) {
    for (int percent = 1; percent < 100; ++percent) {
      if (const double x = part.law.quantile(percent / 100.0); low < x && x < high) grid.push_back(x);
    }
  }
  std::sort(grid.begin(), grid.end());
  double supremum = 0;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    const double left = grid[i == 0 ? 0 : i - 1];
    const double right = grid[std::min(i + 1, grid.size() - 1)];
    if (const double here = density(grid[i]); here >= density(left) && here >= density(right)) {
      supremum = std::max({supremum, here, local_maximum(density, left, right)});
    }
  }
  return supremum;
}

Rational density_supremum(const Distribution& distribution) {
  const auto& knots = distribution.knots();
  Rational supremum = 0;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    const double smooth =
        beta_density_supremum(distribution.mixture().betas, to_double(knots[i].at), to_double(knots[i + 1].at));
    supremum = std::max(supremum, knots[i].density + Rational(smooth));
  }
  return supremum;
}

bool resolved_by_doubles(const Distribution& distribution) {
  double previous_atom = -1;
  for (const auto& knot : distribution.knots()) {
    if (knot.atom == 0) continue;
    if (const double place = to_double(knot.at); std::exchange(previous_atom, place) == place) return false;
  }
  const auto& pieces = distribution.mixture().pieces;
  return std::all_of(pieces.begin(), pieces.end(),
                     [](const UniformPiece& piece) { return piece.high - piece.low >= power_of_two(-double_depth); });
}

double spacing_below(double x) { return x - std::nextafter(x, 0.0); }

/// At 1 the density may be infinite, so there the mass is that of the tail.
double mass_rounding_to(double x, const Beta& law) {
  if (x == 1) return law.mirrored().cdf(spacing_below(1) / 2);
  return std::min(1.0, law.density(x) * spacing_below(x));
}

double rounding_mass(const Mixture& mixture) {
  double most = 0;
  for (const auto& piece : mixture.pieces) {
    const Rational share = Rational(spacing_below(to_double(piece.high))) / (piece.high - piece.low);
    most = std::max(most, to_double(piece.mass * std::min(share, Rational(1))));
  }
  for (const auto& part : mixture.betas) {
    for (const double quartile : {0.25, 0.5, 0.75})
      most = std::max(most, to_double(part.mass) * mass_rounding_to(part.law.quantile(quartile), part.law));
  }
  return most;
}

}  // namespace

std::string_view name_of(Regularity regularity) {
  if (regularity == Regularity::lipschitz) return "lipschitz";
  return regularity == Regularity::continuous ? "continuous" : "general";
}

Shape shape_of(const Distribution& distribution) {
  const Mixture& mixture = distribution.mixture();
  Shape shape;
  shape.resolved_by_doubles = resolved_by_doubles(distribution);
  shape.rounding_mass = rounding_mass(mixture);
  if (!mixture.atoms.empty()) return shape;
  const bool unbounded = std::any_of(mixture.betas.begin(), mixture.betas.end(),
                                     [](const BetaPart& part) { return part.law.a < 1 || part.law.b < 1; });
  shape.regularity = unbounded ? Regularity::continuous : Regularity::lipschitz;
  if (unbounded) return shape;
  const Rational supremum = density_supremum(distribution);
  shape.log2_lipschitz = log2_of(supremum);
  if (const double rounded = to_double(supremum); std::isfinite(rounded)) shape.lipschitz = rounded;
  return shape;
}

}  // namespace brokerage
