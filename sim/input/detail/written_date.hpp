// Dates as people write them: 2001-01-06, 6/1/01 9:30 PM, 06.01.2001, Jan 6, 2001, 2001Q1, 20010106, 09:30:15.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace brokerage {

/// Enough of a date to put it in order among others of its form. A time zone is passed over.
struct WrittenDate {
  /// A number that grows with the day, for each order that fits: year first, day first, and month first.
  /// None fits a time of day alone.
  std::array<std::optional<double>, 3> days = {};
  std::optional<double> seconds = {};  ///< Since midnight.
};

std::optional<WrittenDate> read_date(std::string_view cell);

}  // namespace brokerage
