#include <brokerage/theory/exact/fem_envelope.hpp>

#include "support/catch.hpp"

namespace brokerage {

// From an independent implementation.
TEST_CASE("the envelope of fem matches the reference values") {
  CHECK_THAT(fem_envelope(2).value, WithinAbs(0.75, 1e-12));
  CHECK_THAT(fem_envelope(10).value, WithinAbs(1.322539, 1e-6));
  CHECK_THAT(fem_envelope(1000).value, WithinAbs(2.629184, 1e-6));
  CHECK_THAT(fem_envelope(10'000).value, WithinAbs(3.2170245, 1e-6));
}

TEST_CASE("each term of the envelope states its rounding") {
  CHECK_THAT(fem_envelope(3).error, WithinRel(1e-15 * (1 + 1.0 / 2 + 1.0 / 3), 1e-9));
}

}  // namespace brokerage
