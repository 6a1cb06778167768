#include <brokerage/sim/engine/statistics.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("critical values match the printed t table") {
  CHECK_THAT(critical_value(11, 0.025), WithinAbs(2.228, 5e-4));
  CHECK_THAT(critical_value(31, 0.0005), WithinAbs(3.646, 5e-4));
}

TEST_CASE("the fit is the least-squares line") {
  // The residuals (1, -1, -1, 1) are orthogonal to both columns.
  const LineFit fit = fit_line({0, 1, 2, 3}, {6, 6, 8, 12});
  CHECK_THAT(fit.intercept, WithinAbs(5, 1e-12));
  CHECK_THAT(fit.slope, WithinAbs(2, 1e-12));
  CHECK_THAT(fit.residual, WithinAbs(1, 1e-12));
}

}  // namespace brokerage
