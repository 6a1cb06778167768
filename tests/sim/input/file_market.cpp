#include <cmath>
#include <future>

#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/sim/input/file_market.hpp>
#include <brokerage/theory/markets/detail/empirical_law.hpp>
#include <brokerage/theory/markets/distribution.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

/// By the definition, in rationals.
Market market_by_atoms(const std::vector<double>& values, PriceRange range) {
  const Rational low = shortest_decimal(range.low);
  const Rational width = shortest_decimal(range.high) - low;
  Mixture law;
  for (const double value : values) {
    law.atoms.push_back(
        {width == 0 ? fraction(1, 2) : (shortest_decimal(value) - low) / width, fraction(1, std::ssize(values))});
  }
  return {"atoms", law};
}

void check_same_market(const std::vector<double>& values, PriceRange range) {
  const Market market = empirical_market(values, range, "sample");
  const Market expected = market_by_atoms(values, range);
  CHECK(market.best_price() == expected.best_price());
  CHECK(market.best_reward() == expected.best_reward());
  CHECK(market.shape().resolved_by_doubles == expected.shape().resolved_by_doubles);
  REQUIRE(market.segments().size() == expected.segments().size());
  const auto fields = [](const Market::Segment& s) {
    return std::tuple(s.start, s.below, s.cdf, s.atom_loss, s.has_atom, s.linear_base, s.density);
  };
  const auto& knots = expected.distribution().knots();
  for (std::size_t i = 0; i < knots.size(); ++i) {
    const auto& segment = market.segments()[i];
    CHECK(fields(segment) == fields(expected.segments()[i]));
    const Rational& at = knots[i].at;
    for (const Price& price :
         {Price(segment.start), Price(ExactPrice{at}), Price(ExactPrice{at * (1 - power_of_two(-90))}),
          Price::midpoint(market.segments()[i < 2 ? 0 : i - 2].start, segment.start)}) {
      CHECK(market.quote(price).cdf == expected.quote(price).cdf);
      CHECK(market.quote(price).loss == expected.quote(price).loss);
    }
  }
  CHECK(market.distribution().best_price() == expected.distribution().best_price());
  CHECK(market.distribution().best_reward() == expected.distribution().best_reward());
}

}  // namespace

TEST_CASE("the market of a sample is, to the last bit, that of its atoms") {
  check_same_market({170.01, 170.03, 170.02, 170.02, 170.05}, {170.01, 170.05});
  check_same_market({0.25, 0.75}, {0, 1});
  check_same_market({7, 7, 7}, {7, 7});
  check_same_market({-3.5, -0.0, 0, 1e-300, 2e-300, 1e22, 1e300}, {-1e300, 1e300});
  RandomStream random({1, 0}, Channel::shuffle);
  std::vector<double> values(200);
  for (double& value : values) value = std::exp(8 * unit_from_52_bits(random() >> 12));
  check_same_market(values, {0.1, 3000.7});
}

TEST_CASE("a sample's identity covers its values, their counts and its range") {
  const auto identity = [](const std::vector<double>& values, PriceRange range) {
    return empirical_market(values, range, "sample").sample()->identity();
  };
  const std::string first = identity({1, 2, 2, 4}, {1, 4});
  CHECK(first == identity({2, 4, 2, 1}, {1, 4}));
  CHECK(first != identity({1, 3, 3, 4}, {1, 4}));
  CHECK(first != identity({1, 1, 2, 4}, {1, 4}));
  CHECK(first != identity({1, 2, 2, 4}, {1, 5}));
}

TEST_CASE("threads that share a sample's market get one distribution") {
  const Market market = empirical_market({1, 2, 4}, {1, 4}, "sample");
  auto other = std::async(std::launch::async, [market] { return &market.distribution(); });
  const Distribution* own = &market.distribution();
  CHECK(own == other.get());
  CHECK(own->best_price() == fraction(1, 3));
}

}  // namespace brokerage
