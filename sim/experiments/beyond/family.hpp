// The Lipschitz markets on which the 2-bit brokers are compared. `backtrack` was tuned on none of them but `uniform`.
#pragma once

#include <array>
#include <string>
#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// The values of log2 M.
constexpr std::array<Count, 5> family_depths = {1, 5, 10, 20, 30};

struct FamilyMember {
  std::string kind;
  std::string spec;
};

/// Two uniform pieces, the first of density M, with a gap between them.
struct TwoPieces {
  double position;          ///< In [0, 1]: how far to the right the whole lies.
  double steep_mass = 0.5;  ///< Of the first piece.
  double flattening = 0;    ///< The second has the density M/2^flattening, or the least that fits.
  double gap = 0;           ///< In [0, 1]: a share of 4/M, or of the room that is left.

  [[nodiscard]] std::string spec(Count depth) const;
};

/// One market of each kind with M = 2^depth, at places that are drawn once and for all.
std::vector<FamilyMember> family_at(Count depth);

/// Those of every depth, and some smooth markets.
std::vector<FamilyMember> whole_family();

}  // namespace brokerage
