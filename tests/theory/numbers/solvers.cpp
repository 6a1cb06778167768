#include <numbers>

#include <brokerage/theory/numbers/solvers.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("smooth_sum adds a long series to within its stated error") {
  for (const Count last : {0, 1, 160, 161, 162, 100'000}) {
    double direct = 0;
    for (Count k = last; k >= 1; --k) direct += 1.0 / static_cast<double>(k);
    const Approximation sum = smooth_sum([](double k) { return Approximation{1 / k, 0}; }, 1, last);
    CHECK_THAT(sum.value, WithinAbs(direct, sum.error + 1e-13));
    CHECK(sum.error < 1e-9);
  }
  const auto harmonic = smooth_sum([](double k) { return Approximation{1 / k, 0}; }, 1, 1'000'000'000'000);
  CHECK_THAT(harmonic.value, WithinAbs(std::log(1e12) + std::numbers::egamma, 1e-10));
}

TEST_CASE("integrate finds a kink that it was not told of") {
  CHECK_THAT(integrate([](double x) { return std::abs(x - 1.0 / 3); }, {0, 1}).value, WithinAbs(5.0 / 18, 1e-12));
}

}  // namespace brokerage
