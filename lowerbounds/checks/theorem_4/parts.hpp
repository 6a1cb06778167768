// The parts of Theorem 4's checks. The game has 2^n cells, n = floor(log2 M).
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::theorem_4 {

inline Count depth_of(Count m) { return static_cast<Count>(msb(BigInt(m))); }

/// What the search game is worth, against deterministic players and against all.
void check_adversary(Claim& claim);
void check_randomised_game(Claim& claim);

}  // namespace brokerage::theorem_4
