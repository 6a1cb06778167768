#pragma once

#include <optional>
#include <string_view>

namespace brokerage {

class Distribution;

/// The columns of Table 1: the strongest assumption that a cdf meets.
enum class Regularity { lipschitz, continuous, general };

std::string_view name_of(Regularity regularity);

/// What the theorems, and a broker that computes in doubles, need to know about a law.
struct Shape {
  Regularity regularity = Regularity::general;
  std::optional<double> lipschitz;       ///< M, the supremum of the density, unless there is none or it overflows.
  std::optional<double> log2_lipschitz;  ///< Present for every Lipschitz cdf.

  /// Whether doubles tell all atoms apart and every uniform piece is at least 2^-52 wide.
  bool resolved_by_doubles = true;

  /// The most continuous mass that rounds to one double: in any uniform piece, or at a quartile of a Beta part.
  double rounding_mass = 0;
};

/// The deepest needle in which doubles can post a price.
constexpr int double_depth = 52;

Shape shape_of(const Distribution& distribution);

}  // namespace brokerage
