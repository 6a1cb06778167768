#include <brokerage/theory/numbers/rational.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("numbers are read without rounding") {
  CHECK(parse_rational("0.3", "x") * 10 == 3);
  CHECK(parse_rational(" -1/3 ", "x") * 3 == -1);
  CHECK(parse_rational("010", "x") == 10);
  CHECK(parse_rational(".089", "x") * 1000 == 89);
  CHECK(parse_rational("2.5E+2", "x") == 250);
  CHECK(parse_rational("1e-3", "x") * 1000 == 1);
  for (const char* bad :
       {"", ".", "nan", "inf", "1/0", "1/2/3", "1e", "0x10", "1.2.3", "--1", "1e999999999999", "1 2"}) {
    CHECK_REFUSED(parse_rational(bad, "x"), "a decimal or a fraction");
  }
}

TEST_CASE("a rational rounds to the nearest double") {
  for (int top = 1; top < 60; ++top) CHECK(to_double(fraction(top, 61)) == top / 61.0);
  CHECK(log2_of(power_of_two(4096)) == 4096);
}

TEST_CASE("counts are whole and in range") {
  CHECK(parse_count("1e6", "T", {1, 1'000'000}) == 1'000'000);
  CHECK(parse_seed("18446744073709551615") == ~std::uint64_t{0});
  for (const char* bad : {"0", "11", "1.5", "-1", "nan", "1e30"})
    CHECK_REFUSED(parse_count(bad, "T", {1, 10}), "from 1 to 10");
  CHECK_REFUSED(parse_count("a\nb", "T", {1, 10}), "'a\\x0ab'");
}

}  // namespace brokerage
