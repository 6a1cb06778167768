// The construction behind Theorem 2 (Appendix A). Nature draws e uniformly from [0, 1] and plays the market tilt:e.
// A valuation in the lowest eighth shows a coin with bias e landing heads, and one in the highest eighth tails.
#pragma once

#include <string>
#include <vector>

#include <brokerage/theory/numbers/approximation.hpp>
#include <brokerage/theory/numbers/beta.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

/// f_e, F_e and m_e = (5 - 2e)/8, as the paper writes them.
Rational tilt_density(const Rational& epsilon, const Rational& x);
Rational tilt_cdf(const Rational& epsilon, const Rational& x);
Rational tilt_median(const Rational& epsilon);

struct TiltDraw {
  bool in_tails;     ///< D, with chance 1/4.
  bool coin;         ///< B, with chance e.
  Rational uniform;  ///< U
};

/// The representation (1) of a valuation.
Rational tilt_valuation(const TiltDraw& draw);

/// The price itself if it lies in [1/8, 7/8], and otherwise 1/2.
Rational clamp_to_middle(const Rational& price);

/// The law of e, given the coins.
Beta coin_posterior(Count heads, Count coins);

/// The least expected loss of a round after `valuations` were seen, of which only those in the tails show a coin.
double tilt_bayes_loss(double valuations);

/// The Bayes regret: a lower bound on the worst regret over the tilts of every broker, randomised or not.
/// It grows as (ln T)/24.
Approximation tilt_bayes_regret(Count horizon);

/// The same if every coin is revealed, as the paper's proof grants: H_T/96.
Approximation tilt_bayes_regret_with_coins_revealed(Count horizon);

struct ChainLink {
  std::string name;
  double value;
};

/// The lower bounds that the proof passes through, from the Bayes regret down to c1 ln T. Needs T >= 144.
std::vector<ChainLink> tilt_chain(Count horizon);

}  // namespace brokerage
