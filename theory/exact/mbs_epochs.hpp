#pragma once

#include <brokerage/theory/exact/epoch_law.hpp>

namespace brokerage {

/// The laws of MBS's epochs at one horizon, at any price.
///
/// A path of r rounds that ends at the lead l is (2F)^(r + l) (2 - 2F)^(r - l) times as likely as with fair bits. So
/// one walk without drift, of which half is enough, serves all the long epochs.
class MbsEpochs {
 public:
  explicit MbsEpochs(const MbsRule& rule) : rule_(rule) {}

  /// As epoch_law(rule, cdf, rounds).
  EpochLaw law(double cdf, Count rounds);

 private:
  /// At the upper border, in one round of the fair walk.
  struct Exit {
    double chance;
    Count lead;
  };

  void walk_on_to(Count rounds);

  MbsRule rule_;
  std::vector<Exit> exits_;
  std::vector<double> state_ = {1};  ///< The chance of each lead from 0 up, while the epoch goes on.
};

}  // namespace brokerage
