#include <cmath>

#include <boost/math/special_functions/beta.hpp>

#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/numbers/function_table.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

/// Half of them near an end, at every scale.
std::vector<double> points_to_look_up(Count count) {
  RandomStream random({1, 0}, Channel::broker);
  std::vector<double> points = {0.5, 0.25, 0.75, 0x1p-21, 1 - 0x1p-21};
  for (Count i = 0; i < count; i += 4) {
    const double near = std::exp2(-25 * random.uniform());
    points.insert(points.end(), {random.uniform(), random.uniform(), near, 1 - near});
  }
  return points;
}

}  // namespace

TEST_CASE("a table has its stated error, also where the function is steep, singular or jumps") {
  const std::vector<RealFunction> functions = {
      [](double x) { return std::sqrt(x); }, [](double x) { return std::pow(1 - x, 0.01); },
      [](double x) { return std::pow(x, 300); }, [](double x) { return 2 + std::atan(1e4 * (x - 0.3)); },
      [](double x) { return x < 0.61 ? x : 1 + x; }};
  for (const auto& f : functions) {
    const FunctionTable table(f, {});
    for (const double x : points_to_look_up(4000)) {
      if (std::abs(table(x) - f(x)) > FunctionTable::relative_error * f(x) + 1e-300) FAIL(x << ": " << table(x));
    }
    CHECK((table(0) == f(0) && table(1) == f(1)));
  }
}

TEST_CASE("a table calls the function at a kink, and otherwise no more once its cells are filled") {
  Count calls = 0;
  const auto f = [&](double x) {
    ++calls;
    return x == 0.3 ? 7 : std::exp(x);
  };
  const FunctionTable table(f, {0.3});
  CHECK(table(0.3) == 7);
  for (int pass = 0; pass < 2; ++pass) {
    calls = 0;
    for (int i = 1; i < 1000; i += 2) CHECK_THAT(table(i / 1000.0), WithinRel(std::exp(i / 1000.0), 1e-14));
  }
  CHECK(calls == 0);
}

TEST_CASE("a market's tables agree with its Beta laws in long double") {
  for (const auto& [a, b] : {std::pair{2.0L, 5.0L}, {0.5L, 0.5L}, {40.0L, 3.0L}}) {
    const Market market = parse_market("0.25*beta:" + std::to_string(a) + "," + std::to_string(b) + "+0.75*beta:2,9");
    const auto cdf = [a = a, b = b](long double x) {
      return static_cast<double>(boost::math::ibeta(a, b, x) / 4 + 3 * boost::math::ibeta(2.0L, 9.0L, x) / 4);
    };
    for (const double x : points_to_look_up(400)) {
      CAPTURE(a, b, x);
      REQUIRE_THAT(market.quote(x).cdf, WithinRel(cdf(x), 1e-13));
      const double quantile = market.quantile(x);
      REQUIRE((cdf(quantile * (1 - 1e-13)) <= x + 1e-15 && cdf(std::min(1.0, quantile * (1 + 1e-13))) >= x - 1e-15));
    }
  }
}

}  // namespace brokerage
