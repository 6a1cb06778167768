#include <algorithm>
#include <cmath>

#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/theory/numbers/beta.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("every allowed Beta law has a quantile at every u") {
  RandomStream random({1, 0}, Channel::broker);
  std::vector<double> shapes = {0.01, 0.1, 0.5, 1, 1.5, 2, 3, 7.5, 50, 10'000};
  while (shapes.size() < 16) shapes.push_back(0.01 * std::pow(1e6, random.uniform()));
  std::vector<double> levels = {0, 1, 0x1p-1074, 0x1p-985, 0x1p-800, 1e-100};
  for (int bits = 1; bits <= 53; bits += 2) {
    const double small = std::ldexp(1, -bits);
    levels.insert(levels.end(), {small, 1 - small, small * random.uniform()});
  }
  for (const double a : shapes) {
    for (const double b : shapes) {
      for (const double u : levels) {
        const Beta law = {a, b};
        const double x = law.quantile(u);
        const bool inverts = x >= 0 && x <= 1 &&
                             law.cdf(std::max(0.0, x * (1 - 1e-9) - 1e-300)) <= u * (1 + 1e-9) + 1e-300 &&
                             law.cdf(std::min(1.0, x * (1 + 1e-9) + 1e-300)) >= u * (1 - 1e-9) - 1e-300;
        if (!inverts) FAIL("Beta(" << a << ", " << b << ") has the quantile " << x << " at " << u);
      }
    }
  }
  // For Beta(1/2, 2), F(x) = (3 - x) sqrt(x)/2.
  CHECK_THAT((Beta{0.5, 2}.quantile(0x1p-27)), WithinRel(0x1p-54 * 4 / 9, 1e-12));
}

}  // namespace brokerage
