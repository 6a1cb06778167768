// FEΨ from the sample's count at each atom, which is all that it needs to know of them.
#pragma once

#include <vector>

#include <brokerage/sim/engine/ledger.hpp>
#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/theory/psi.hpp>

namespace brokerage {

/// An atom, as the stretch of draws that lead to it, with the sample's counts.
struct AtomTally {
  double low;
  double high;
  double loss;
  Count at_most = 0;
  Count at = 0;
  bool can_lead = true;  ///< False for neighbours that are lumped together while none of them can.
};

struct Standing {
  const AtomTally* leader = nullptr;  ///< The lowest best atom among those seen.
  WideCount score = -1;
  WideCount runner_up = -1;  ///< The best score of any other atom, seen or not.
};

Standing standing_of(const std::vector<AtomTally>& atoms, PsiFormula formula, Count samples);

/// With at most so many atoms, none is lumped.
constexpr std::size_t few_atoms = 32;

/// Plays from the second round to the horizon, on a market of atoms alone.
///
/// While the leader cannot change, the rounds are one multinomial. Of many atoms, only those that can take the lead
/// within a block are told apart during it; the samples between them are shared out at its end.
void race_atoms(std::vector<AtomTally> atoms, PsiFormula formula, RunKey key, Ledger& ledger);

/// The same with leaps: in each of the ledger's stretches, one round drawn uniformly stands for all. The mean is exact.
void sample_atom_race(std::vector<AtomTally> atoms, PsiFormula formula, RunKey key, Ledger& ledger);

}  // namespace brokerage
