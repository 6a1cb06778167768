// Whether a file looks like the independent draws from a continuous cdf that the guarantees assume.
#pragma once

#include <string>
#include <vector>

#include <brokerage/sim/replay/ladder.hpp>

namespace brokerage {

/// A sentence for heavy ties, and one for dependent neighbours, where the values show them.
std::vector<std::string> cautions_about(const Ladder& ladder);

/// The same for two columns, with each value ranked within its own. It also says if their laws clearly differ, and
/// if the two of a row are correlated.
std::vector<std::string> cautions_about_columns(const Ladder& ladder);

/// The same for a column of sellers and one of buyers, whose laws may differ.
std::vector<std::string> cautions_about_roles(const Ladder& ladder, const Ticks* ticks);

/// Only whether two columns clearly differ, for features make the values of a round resemble each other.
std::vector<std::string> cautions_beside_features(const Ladder& ladder);

/// A sentence if many values are the least or the greatest, and that may be a code for a missing one, such as 0.
std::vector<std::string> cautions_about_codes(const Ladder& ladder);

/// The rank correlation between two columns, if it is clear.
std::optional<double> correlation_within_rows(const Ladder& ladder);

/// A sentence if some of the values lie between the ticks.
std::vector<std::string> notices_about(const std::vector<double>& values, const Ticks* ticks);

}  // namespace brokerage
