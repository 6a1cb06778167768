#include <algorithm>
#include <cmath>

#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/sim/brokers/fem/central_draws.hpp>
#include <brokerage/sim/engine/binomial.hpp>

namespace brokerage {
namespace {

constexpr std::size_t few_atoms = 32;

/// An atom, as the stretch of draws that lead to it, with the sample's counts.
struct AtomTally {
  double low;
  double high;
  double loss;
  Count at_most = 0;
  Count at = 0;
};

struct Standing {
  const AtomTally* leader = nullptr;  ///< The lowest best atom among those seen.
  WideCount score = -1;
  WideCount runner_up = -1;  ///< The best score of any other atom, seen or not.
};

Standing standing_of(const std::vector<AtomTally>& atoms, PsiFormula formula, Count samples) {
  Standing standing;
  for (const auto& atom : atoms) {
    auto score = scaled_psi<WideCount>(formula, atom.at_most, atom.at, samples);
    if (atom.at > 0 && score > standing.score) {
      std::swap(score, standing.score);
      standing.leader = &atom;
    }
    standing.runner_up = std::max(standing.runner_up, score);
  }
  return standing;
}

void add_multinomial(std::vector<AtomTally>& atoms, Count samples, RandomStream& random) {
  Count placed = 0;
  for (auto& atom : atoms) {
    const Count count = draw_binomial(random, samples - placed, (atom.high - atom.low) / (1 - atom.low));
    atom.at += count;
    atom.at_most += placed += count;
  }
}

// Under both formulas, one more sample raises a score by 0 to 2n + 1. So s more close a gap by at most s(2n + s).
void play_on_atoms(std::vector<AtomTally> atoms, PsiFormula formula, RunKey key, Ledger& ledger) {
  RandomStream random(key, Channel::fast_path);
  for (Count rounds = 1; ledger.remaining() > 0;) {
    add_multinomial(atoms, 2 * rounds, random);
    const Count n = 2 * ledger.played();
    const Standing standing = standing_of(atoms, formula, n);
    const double gap = 0.999 * static_cast<double>(standing.score - standing.runner_up);  // Clear of any rounding.
    const auto twice_n = static_cast<double>(2 * n);
    const auto safe_samples = static_cast<Count>(std::max(gap, 0.0) / (twice_n + gap / twice_n));
    rounds = std::min(safe_samples / 2 + 1, ledger.remaining());
    ledger.add_each(rounds, standing.leader->loss);
  }
}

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
  if (atoms.size() > few_atoms) return std::nullopt;
  const auto play = [=](RunKey key, Ledger& ledger) {
    ledger.add(1, stage.opening.quote(0.5).loss);
    only_atoms ? play_on_atoms(atoms, formula, key, ledger)
               : play_on_mixture(stage.market, atoms, formula, key, ledger);
  };
  const auto rounds = static_cast<double>(horizon);
  return Path{play, only_atoms ? 50 * std::sqrt(rounds) : rounds / (atoms.empty() ? 25 : 3)};
}

}  // namespace brokerage
