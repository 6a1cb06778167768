#pragma once

#include <string>
#include <vector>

namespace brokerage {

/// One thing that is known of each row of a table before its price is posted: a number, or a text.
struct FeatureColumn {
  std::string name;
  std::vector<double> cells;             ///< For each row its number, or the index of its label. NaN if it is missing.
  std::vector<std::string> labels = {};  ///< The different texts. A column of numbers has none.
};

}  // namespace brokerage
