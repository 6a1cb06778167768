#include <algorithm>
#include <span>

#include <brokerage/sim/brokers/fepsi/atom_race.hpp>
#include <brokerage/sim/engine/binomial.hpp>

namespace brokerage {
namespace {

/// Adds samples that fall among these atoms, below the draw `top`, and `placed` more that fall below them.
void add_multinomial(std::span<AtomTally> atoms, double top, Count samples, Count placed, RandomStream& random) {
  for (auto& atom : atoms) {
    const Count count = draw_binomial(random, samples, (atom.high - atom.low) / (top - atom.low));
    samples -= count;
    atom.at += count;
    atom.at_most += placed += count;
  }
}

struct AtomRace {
  PsiFormula formula;
  std::size_t most_unlumped;
  RandomStream random;
  Ledger& ledger;

  [[nodiscard]] Count samples() const { return 2 * ledger.played(); }

  /// In so many rounds from this one on, an atom that is `gap` behind cannot lead. Under both formulas, one more sample
  /// raises a score by 0 to 2n + 1. So s more close a gap by at most s(2n + s).
  [[nodiscard]] Count safe_rounds(WideCount gap) const {
    const double less = 0.999 * static_cast<double>(gap);  // Clear of any rounding.
    const auto twice_n = static_cast<double>(2 * samples());
    return static_cast<Count>(std::max(less, 0.0) / (twice_n + less / twice_n)) / 2 + 1;
  }

  void play(std::vector<AtomTally>& atoms, Count end) {
    while (ledger.played() < end) {
      const Standing standing = standing_of(atoms, formula, samples());
      const Count rounds = std::min(safe_rounds(standing.score - standing.runner_up), end - ledger.played());
      if (atoms.size() > most_unlumped && play_contenders(atoms, standing.score, rounds, end)) continue;
      ledger.add_each(rounds, standing.leader->loss);
      add_multinomial(atoms, 1, 2 * rounds, 0, random);
    }
  }

  /// Plays the best eighth of the atoms alone, if that makes for a much longer block than `plain` rounds.
  bool play_contenders(std::vector<AtomTally>& atoms, WideCount best, Count plain, Count end) {
    std::vector<WideCount> gaps;
    gaps.reserve(atoms.size());
    for (const auto& atom : atoms)
      gaps.push_back(best - (atom.can_lead ? scaled_psi<WideCount>(formula, atom.at_most, atom.at, samples()) : 0));
    std::vector<WideCount> ranked = gaps;
    const auto first_out = ranked.begin() + std::max<Count>(2, std::ssize(atoms) / 8);
    std::nth_element(ranked.begin(), first_out, ranked.end());
    const Count rounds = std::min(safe_rounds(*first_out), end - ledger.played());
    if (rounds < 2 * plain) return false;

    std::vector<AtomTally> lumped;
    std::vector<std::span<AtomTally>> members;
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const bool contends = atoms[i].can_lead && gaps[i] < *first_out;
      if (contends || lumped.empty() || lumped.back().can_lead) {
        lumped.emplace_back(atoms[i]).can_lead = contends;
        members.emplace_back(&atoms[i], 1);
      } else {
        lumped.back().high = atoms[i].high;
        lumped.back().at_most = atoms[i].at_most;
        members.back() = {members.back().data(), members.back().size() + 1};
      }
    }
    play(lumped, ledger.played() + rounds);
    Count placed = 0;
    for (std::size_t i = 0; i < lumped.size(); ++i) {
      const Count added = lumped[i].at_most - members[i].back().at_most - placed;
      add_multinomial(members[i], lumped[i].high, added, placed, random);
      placed += added;
    }
    return true;
  }
};

}  // namespace

Standing standing_of(const std::vector<AtomTally>& atoms, PsiFormula formula, Count samples) {
  Standing standing;
  for (const auto& atom : atoms) {
    if (!atom.can_lead) continue;
    auto score = scaled_psi<WideCount>(formula, atom.at_most, atom.at, samples);
    if (atom.at > 0 && score > standing.score) {
      std::swap(score, standing.score);
      standing.leader = &atom;
    }
    standing.runner_up = std::max(standing.runner_up, score);
  }
  return standing;
}

void race_atoms(std::vector<AtomTally> atoms, PsiFormula formula, RunKey key, Ledger& ledger) {
  AtomRace race = {formula, atoms.size() <= few_atoms ? few_atoms : 8, {key, Channel::fast_path}, ledger};
  add_multinomial(atoms, 1, race.samples(), 0, race.random);
  race.play(atoms, ledger.horizon());
}

void sample_atom_race(std::vector<AtomTally> atoms, PsiFormula formula, RunKey key, Ledger& ledger) {
  RandomStream random(key, Channel::fast_path);
  Count samples = 0;
  ledger.add_all([&](Count rounds) {
    const Count seen = 2 * (ledger.played() + static_cast<Count>(random() % static_cast<std::uint64_t>(rounds)));
    add_multinomial(atoms, 1, seen - samples, 0, random);
    samples = seen;
    return static_cast<double>(rounds) * standing_of(atoms, formula, samples).leader->loss;
  });
}

}  // namespace brokerage
