#include <brokerage/sim/input/written_number.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("numbers are read as people write them") {
  for (const char* cell :
       {"1234.5", "+1234.50", "1,234.5", "$1,234.50", "US$ 1234.5", "1 234.5 EUR", "1'234.5", "1.2345e3", "12345E-1"}) {
    CAPTURE(cell);
    CHECK(read_number(cell, DecimalMark::point).value().value == 1234.5);
  }
  for (const char* cell :
       {"-1234,5", "-1.234,50 €", "€-1234,5", "-€1234,5", "(1.234,5)", "\u22121\u202F234,5\u00A0€"}) {
    CAPTURE(cell);
    CHECK(read_number(cell, DecimalMark::comma).value().value == -1234.5);
  }
  CHECK(read_number("₹12,34,567", DecimalMark::point).value().value == 1'234'567);
  CHECK(read_number(".5", DecimalMark::point).value().value == 0.5);
  CHECK(read_number("9007199254740993", DecimalMark::point).value().rounded);
  CHECK_FALSE(read_number("0.30000000000000004000", DecimalMark::point).value().rounded);
}

TEST_CASE("what only resembles a number is none") {
  for (const char* cell :
       {"",           "-",      ".",    "$",         "e5",         "1e",      "1e999",      "1e301",        "inf",
        "nan",        "0x10",   "12%%", "1e-999",    "1/3",        "--1",     "1-",         "$1€",          "1.2.3",
        "01.02.2024", "1,23,4", "1 2",  "1,234 567", "1234,567.5", "0,123.5", "123,45,678", "1,234,56,789", "12:30"}) {
    CAPTURE(cell);
    CHECK_FALSE(is_number(cell));
  }
}

}  // namespace brokerage
