#include <brokerage/theory/markets/market_spec.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("M is the supremum of the density") {
  const std::vector<std::pair<const char*, double>> cases = {
      {"uniform", 1},
      {"uniform:1/4,1/2", 4},
      {"tilt:0.3", 1.4},
      {"tilt:0.5", 1},
      {"beta:2,1", 2},
      {"beta:1,1", 1},
      {"beta:2,5", 30 * 0.2 * 0.8 * 0.8 * 0.8 * 0.8},
      {"0.5*beta:2,1+0.5*beta:1,2", 1},
      {"0.5*beta:2,1+0.5*uniform:0,1/2", 1.5},
      {"0*beta:1/2,1/2+0*atoms:0=1+1*uniform", 1},
  };
  for (const auto& [spec, lipschitz] : cases) {
    CAPTURE(spec);
    CHECK_THAT(parse_market(spec).shape().lipschitz.value_or(0), WithinRel(lipschitz, 1e-9));
  }
}

TEST_CASE("markets fall into the columns of Table 1") {
  CHECK(parse_market("beta:1/2,3").shape().regularity == Regularity::continuous);
  CHECK(parse_market("0.9*uniform+0.1*atoms:1=1").shape().regularity == Regularity::general);
  const Shape deep = parse_market("needle:4096,1").shape();
  CHECK(deep.regularity == Regularity::lipschitz);
  CHECK_FALSE(deep.lipschitz.has_value());
  CHECK(deep.log2_lipschitz.value_or(0) == 4096);
}

}  // namespace brokerage
