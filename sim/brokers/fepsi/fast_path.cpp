#include <cmath>

#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/sim/brokers/fem/central_draws.hpp>
#include <brokerage/sim/brokers/fepsi/atom_race.hpp>

namespace brokerage {
namespace {

// Continuous valuations never tie. Of those only the lower central one can lead, and F there is its own draw. If the
// lower central valuation is an atom instead, that atom scores at least as much and is the lower price.
void play_on_mixture(const Market& market, std::vector<AtomTally> atoms, PsiFormula formula, RunKey key,
                     Ledger& ledger) {
  CentralDraws central(key, [&](double lower, double /*upper*/) { return market.loss_off_atoms(lower); }, {});
  if (atoms.empty()) return ledger.add_all([&](Count rounds) { return central.play(rounds); });

  Draws draws(key);
  Count n = 0;
  const auto play_round = [&] {
    for (const Count end = n + 2; n < end; ++n) {
      const double draw = draws[n];
      for (auto& atom : atoms) {
        atom.at_most += static_cast<Count>(draw <= atom.high);
        atom.at += static_cast<Count>(draw <= atom.high) - static_cast<Count>(draw < atom.low);
      }
    }
    const Standing standing = standing_of(atoms, formula, n);
    const auto score = scaled_psi<WideCount>(formula, n / 2, 1, n);
    const bool atom_leads =
        standing.score > score || (standing.score == score && standing.leader->low <= central.lower());
    const double median_loss = central.play(1);
    return atom_leads ? standing.leader->loss : median_loss;
  };
  ledger.add_all([&](Count rounds) {
    double loss = 0;
    for (Count i = 0; i < rounds; ++i) loss += play_round();
    return loss;
  });
}

}  // namespace

std::optional<Path> fepsi_fast_path(const Stage& stage, Count horizon, PsiFormula formula) {
  std::vector<AtomTally> atoms;
  bool only_atoms = true;
  double reached = 0;
  for (const auto& segment : stage.market.segments()) {
    if (segment.has_atom) atoms.push_back({segment.below, segment.cdf, segment.atom_loss});
    only_atoms = only_atoms && segment.below == reached;
    reached = segment.cdf;
  }
  // Up to about that horizon, too many atoms are in the race for it to pay.
  const auto count = static_cast<Count>(atoms.size());
  if (atoms.size() > few_atoms && (!only_atoms || horizon < count * count)) return std::nullopt;
  const auto play = [=](RunKey key, Ledger& ledger) {
    ledger.add(1, stage.opening.quote(0.5).loss);
    if (!only_atoms) return play_on_mixture(stage.market, atoms, formula, key, ledger);
    (stage.leaps ? sample_atom_race : race_atoms)(atoms, formula, key, ledger);
  };
  const auto rounds = static_cast<double>(horizon);
  const double race = stage.leaps ? 3 * static_cast<double>(count) * std::log1p(rounds) : 50 * std::sqrt(rounds);
  return Path{play, only_atoms ? race : rounds / (atoms.empty() ? 25 : 3)};
}

}  // namespace brokerage
