#include <algorithm>
#include <cmath>

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/from_cdf.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

using PlainCdf = std::function<double(double)>;

ApproximateLaw law_of(const PlainCdf& cdf, double tolerance) {
  const auto in_batches = [&](std::vector<double> prices) {
    std::transform(prices.begin(), prices.end(), prices.begin(), cdf);
    return prices;
  };
  return law_of_cdf(in_batches, tolerance);
}

double cantor(double x) {
  double value = 0;
  for (int digit = 1; digit < 30; ++digit) {
    if (x > 1.0 / 3) value += std::ldexp(1, -digit);
    if (x > 1.0 / 3 && x <= 2.0 / 3) return value;
    x = 3 * x - (x > 1.0 / 3 ? 2 : 0);
  }
  return value;
}

/// On a grid that is none of the method's, and next to both ends.
double largest_distance(const Market& market, const PlainCdf& cdf) {
  double distance = 0;
  for (int i = 0; i <= 3001; ++i) {
    for (const double x : {i / 3001.0, std::exp2(-i / 40.0), 1 - std::exp2(-i / 60.0)})
      distance = std::max(distance, std::abs(to_double(market.distribution().cdf(Rational(x))) - cdf(x)));
  }
  return distance;
}

}  // namespace

TEST_CASE("the law of a cdf is within its stated error, and that within the tolerance") {
  const std::vector<PlainCdf> cdfs = {
      [](double x) { return 1 - std::pow(1 - x, 5) * (1 + 5 * x); },
      [](double x) { return std::asin(std::sqrt(x)) / std::asin(1.0); },
      [](double x) { return std::clamp((x - 0.3) * 1e9, 0.0, 1.0); },
      [](double x) { return 0.1 + x * x / 2 + (x >= 0.7 ? 0.3 : 0) + (x >= 1 ? 0.1 : 0); },
      [](double x) { return std::erfc((0.5 - x) * 8) / 2; },
      cantor};
  for (const auto& cdf : cdfs) {
    for (const double tolerance : {1e-2, 1e-4}) {
      CAPTURE(&cdf - cdfs.data(), tolerance);
      const ApproximateLaw law = law_of(cdf, tolerance);
      const Market market("cdf", law.mixture);
      CHECK(largest_distance(market, cdf) <= law.error);
      CHECK(law.error <= tolerance);
      CHECK(market.shape().resolved_by_doubles);
    }
  }
}

TEST_CASE("a cdf too steep for doubles gets the error that it has") {
  const PlainCdf cdf = [](double x) { return std::pow(x, 0.1); };
  const ApproximateLaw law = law_of(cdf, 1e-3);
  const Market market("cdf", law.mixture);
  CHECK(largest_distance(market, cdf) > 1e-3);
  CHECK(largest_distance(market, cdf) <= law.error);
  CHECK(law.error < std::pow(0x1p-52, 0.1));
  CHECK(market.shape().resolved_by_doubles);
}

TEST_CASE("a straight cdf is one piece, and a jump an atom at its decimal") {
  CHECK(law_of([](double x) { return x; }, 1e-4).mixture.pieces.size() == 1);
  const Market market("cdf", law_of([](double x) { return x < 0.1 ? 0 : x < 0.3 ? 0.4 : 1; }, 1e-4).mixture);
  CHECK(market.distribution().mixture().pieces.empty());
  CHECK(market.distribution().split(fraction(1, 10)).at == fraction(2, 5));
  CHECK(market.distribution().split(fraction(3, 10)).at == fraction(3, 5));
}

TEST_CASE("what is no cdf on [0,1] is refused") {
  CHECK_REFUSED(law_of([](double x) { return 1 - x; }, 1e-3), "it must never fall");
  CHECK_REFUSED(law_of([](double x) { return x / 2; }, 1e-3), "the cdf is 0.5 at 1");
  CHECK_REFUSED(law_of([](double x) { return 2 * x; }, 1e-3), "it must be a number in [0, 1]");
  CHECK_REFUSED(law_of([](double x) { return std::sqrt(x - 0.5); }, 1e-3), "nan at 0");
  CHECK_REFUSED(law_of([](double x) { return x; }, 0), "the tolerance is 0");
}

}  // namespace brokerage
