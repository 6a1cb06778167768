#include <brokerage/theory/bounds.hpp>

#include "support/catch.hpp"

namespace brokerage {

// The expected values were worked out from the paper's formulas with Python's math module.
TEST_CASE("the bounds have the paper's values") {
  CHECK(fem_regret_upper_bound(1) == 0.5);
  CHECK_THAT(fem_regret_upper_bound(1000), WithinRel(12.9199013632, 1e-9));
  CHECK_THAT(lipschitz_regret_lower_bound(1000), WithinRel(0.00137031254734, 1e-9));
  CHECK(mbs_regret_upper_bound(1, 3.0) == 2);
  CHECK_THAT(mbs_regret_upper_bound(1024, 10.0), WithinRel(833.776616672, 1e-9));
  CHECK_THAT(two_bit_regret_lower_bound(1000, 4.0), WithinRel(0.000960159727123, 1e-9));
  CHECK_THAT(fepsi_regret_upper_bound(10'000), WithinRel(1418.8921808, 1e-9));
  CHECK(general_regret_lower_bound(676) == 1);
  CHECK(continuous_two_bit_regret_lower_bound(100) == 25);
  CHECK_THAT(bracket_regret_upper_bound(1024, 30.0), WithinRel(539.0, 1e-12));
  CHECK_THAT(sharper_fepsi_regret_upper_bound(10'000), WithinRel(709.9460904, 1e-9));
  CHECK_THAT(repaired_mbs_regret_upper_bound(1024, 10.0), WithinRel(843.776616672, 1e-9));
  CHECK(bracket_bound_applies(1024, 4151.9));
  CHECK_FALSE(bracket_bound_applies(1024, 4152.1));
  CHECK(theorem_4_applies(576, 4));
  CHECK_FALSE(theorem_4_applies(575, 4));
  CHECK_FALSE(theorem_4_applies(10'000, 3.9));
}

}  // namespace brokerage
