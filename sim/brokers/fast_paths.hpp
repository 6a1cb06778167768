// The fast paths. None changes the law of a run's losses, unless the stage allows leaps.
#pragma once

#include <optional>

#include <brokerage/sim/engine/stage.hpp>
#include <brokerage/theory/psi.hpp>

namespace brokerage {

/// Plays the very same run as the stepwise path, on any market.
std::optional<Path> fem_fast_path(const Stage& stage, Count horizon);

/// These draw each stretch of rounds in which the epoch cannot end as one binomial.
std::optional<Path> mbs_fast_path(const Stage& stage, Count horizon);
std::optional<Path> backtrack_fast_path(const Stage& stage, Count horizon);
std::optional<Path> bracket_fast_path(const Stage& stage, Count horizon);

/// On atoms alone, draws each stretch in which the leader cannot change as one multinomial. With a continuous part and
/// at most 32 atoms, plays the very same run as the stepwise path.
std::optional<Path> fepsi_fast_path(const Stage& stage, Count horizon, PsiFormula formula);

}  // namespace brokerage
