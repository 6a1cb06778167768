// The broker `bracket` without sampling.
#pragma once

#include <brokerage/theory/exact/epoch_law.hpp>
#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/approximation.hpp>
#include <brokerage/theory/rules/bracket_rule.hpp>

namespace brokerage {

/// How one test at a price with F(p) = cdf goes, over at most `rounds` rounds.
struct TestLaw {
  struct Ending {
    int answer;
    Count winner;       ///< The least one.
    BracketRule after;  ///< With the hint that the broker then has.
    Masses lengths;
  };

  std::vector<Ending> endings;
  std::vector<double> mean_length;  ///< As in EpochLaw.
  double dropped;

  [[nodiscard]] double mean_length_within(Count rounds) const {
    return mean_length[std::min<Count>(rounds, std::ssize(mean_length) - 1)];
  }
};

TestLaw bracket_test_law(const BracketRule& rule, double cdf, Count rounds);

/// R_T on any market, for short horizons. Each state of the walk and the hints carries the chance that a test starts
/// there in each round. Starts too unlikely to matter are cut off, and all that they could lose goes into the error.
Approximation bracket_exact_regret(const Market& market, Count horizon);

}  // namespace brokerage
