// Holds the product to proofs/Paper.v: the brokers to its definitions, and the printed bounds to its theorems.
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::proved {

void check_follows_median(Claim& claim, const Product& product, RandomSource& random);
void check_maximises(Claim& claim, const Product& product, RandomSource& random);

/// The bound of a statement in Paper.v. tests/proofs/test_same_bounds.py has Coq confirm its range and its formula.
struct Bound {
  std::string statement;
  std::string tex;
  Interval (*at)(const Interval& horizon, const Interval& log2_m);
  Count least_horizon;
  Count least_log2_m = 0;  ///< If positive, the horizon must be `least_horizon` times log2 M.
};

/// These cells of Table 1 give a lower bound only within the statement's range, and none above the proved one.
void check_lower_bound(Claim& claim, const Product& product, const Bound& bound, const std::vector<std::string>& cells);

/// Within the statement's range, neither these cells nor the broker give an upper bound below the proved one.
void check_upper_bound(Claim& claim, const Product& product, const Bound& bound, const std::vector<std::string>& cells,
                       const std::string& broker);

}  // namespace brokerage::proved
