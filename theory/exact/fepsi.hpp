#pragma once

#include <vector>

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/approximation.hpp>
#include <brokerage/theory/psi.hpp>

namespace brokerage {

/// R_1, ..., R_T of FE-Psi on a few atoms, by summing over the multinomial counts of each round.
/// Throws an InputError on a market with a continuous part.
std::vector<Approximation> fepsi_exact_regrets(const Market& market, PsiFormula formula, Count horizon);

}  // namespace brokerage
