#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/theory/exact/effort.hpp>
#include <brokerage/theory/exact/fepsi.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/progress.hpp>
#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/numbers/beta.hpp>

namespace brokerage {
namespace {

constexpr double negligible_counts = 1e-17;

/// The expected loss after n samples. The count of each atom, given those to its left, is binomial.
class CountSum {
 public:
  CountSum(const Market& market, PsiFormula formula) : formula_(formula) {
    const Distribution& law = market.distribution();
    for (const auto& knot : law.knots()) {
      if (knot.atom == 0) continue;
      const Rational share = knot.atom / (1 - knot.below);
      atoms_.push_back(
          {to_double(share), to_double(1 - share), to_double(law.best_reward() - law.split_at(knot).reward())});
    }
  }

  /// The probability that was left out counts as error.
  Approximation loss_after(Count samples) {
    samples_ = samples;
    const Sums sums = sum_from(0, 0, 1, {});
    return {sums.loss, std::abs(1 - sums.mass)};
  }

 private:
  struct Step {
    double share;  ///< Of the mass that is left.
    double rest;   ///< 1 - share.
    double loss;
  };
  /// An atom with no sample never scores more than the last one before it that has some, nor above 0 if there is none.
  struct Leader {
    Count score;
    double loss;
  };
  struct Sums {
    double mass = 0;
    double loss = 0;
  };

  [[nodiscard]] Leader challenged(Leader leader, std::size_t i, Count below, Count count) const {
    const Count score = scaled_psi(formula_, below + count, count, samples_);
    return score > leader.score ? Leader{score, atoms_[i].loss} : leader;
  }

  [[nodiscard]] Sums sum_from(std::size_t i, Count below, double weight, Leader leader) const {
    const Count left = samples_ - below;
    if (left == 0 || i + 1 == atoms_.size()) return {weight, weight * challenged(leader, i, below, left).loss};
    return sum_over_counts(i, below, weight, leader);
  }

  /// Kept apart, so that the far more frequent case above is inlined here.
  [[nodiscard, gnu::noinline]] Sums sum_over_counts(std::size_t i, Count below, double weight, Leader leader) const {
    stop_if_asked();
    const Count left = samples_ - below;
    Sums sums;
    const auto visit = [&](Count count, double share) {
      const Sums part = sum_from(i + 1, below + count, share, challenged(leader, i, below, count));
      sums = {sums.mass + part.mass, sums.loss + part.loss};
    };
    // Outwards from the mean. The Beta density is the binomial mass function, up to a factor.
    const Step& atom = atoms_[i];
    const auto n = static_cast<double>(left);
    const double middle = std::round(n * atom.share);
    const double at_middle = weight * Beta{middle + 1, n - middle + 1}.density(atom.share) / (n + 1);
    const double odds = atom.share / atom.rest;
    for (double k = middle, w = at_middle; k <= n && w > negligible_counts; w *= odds * (n - k) / (k + 1), ++k) {
      visit(static_cast<Count>(k), w);
    }
    for (double k = middle, w = at_middle; k > 0 && w > negligible_counts; --k) {
      w *= k / (odds * (n - k + 1));
      visit(static_cast<Count>(k) - 1, w);
    }
    return sums;
  }

  PsiFormula formula_;
  std::vector<Step> atoms_;
  Count samples_ = 0;
};

bool has_few_atoms_only(const Market& market) {
  constexpr std::size_t most_atoms = 1000;
  if (market.sample() != nullptr && market.segments().size() > most_atoms + 2) return false;  // Without its rationals.
  const Mixture& mixture = market.distribution().mixture();
  return mixture.pieces.empty() && mixture.betas.empty() && mixture.atoms.size() <= most_atoms;
}

}  // namespace

std::vector<Approximation> fepsi_exact_regrets(const Market& market, PsiFormula formula, Count horizon) {
  if (!has_few_atoms_only(market)) {
    throw InputError(fmt::format(
        "computing the regret of fepsi needs a market of a few atoms and nothing else, which {} is not; use "
        "`brokerage simulate`",
        quote(market.name())));
  }
  const double seconds = effort::fepsi_seconds(market, horizon);
  require_affordable(seconds, "fepsi", market.name(), horizon);

  ProgressScope::expect(seconds);
  CountSum sum(market, formula);
  std::vector<Approximation> regrets = {{market.quote(Price(ExactPrice{fraction(1, 2)})).loss, 0}};
  for (Count t = 2; t <= horizon; ++t) {
    Approximation regret = regrets.back();
    regrets.push_back(regret += sum.loss_after(2 * (t - 1)));
    if (const Count stride = 1 + horizon / 200; t % stride == 0)
      ProgressScope::did(effort::fepsi_seconds(market, t) -
                         effort::fepsi_seconds(market, std::max<Count>(1, t - stride)));
  }
  return regrets;
}

}  // namespace brokerage
