#pragma once

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/approximation.hpp>

namespace brokerage {

/// R_T of MBS on any market, by a walk over the tree of its epochs. Each node carries the law of the round in which the
/// search arrives there. Nodes too unlikely to matter are cut off, and all that they could lose goes into the error.
Approximation mbs_exact_regret(const Market& market, Count horizon);

/// The same, where a node is too unlikely if its chance times the rounds left is below `negligible_regret`.
Approximation mbs_regret_cut_at(const Market& market, Count horizon, double negligible_regret);

}  // namespace brokerage
