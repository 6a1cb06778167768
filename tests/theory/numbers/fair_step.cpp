#include <vector>

#include <brokerage/theory/numbers/fair_step.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("a fair step adds its variance of 1/2 to a square, at every length") {
  for (std::size_t size = 0; size < 20; ++size) {
    std::vector<double> squares(size + 2);
    for (std::size_t i = 0; i < squares.size(); ++i) squares[i] = static_cast<double>(i * i);
    std::vector<double> out(size + 1, -5);
    take_fair_step(squares, std::span(out).first(size));
    for (std::size_t i = 0; i < size; ++i) REQUIRE(out[i] == squares[i + 1] + 0.5);
    REQUIRE(out.back() == -5);
  }
}

}  // namespace brokerage
