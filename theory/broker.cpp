#include <fmt/format.h>

#include <brokerage/theory/broker.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {

void reject_price(std::string_view broker, const Price& price, Count round) {
  const auto [low, high] = price.ends();
  const auto posted =
      low < high || low > high ? fmt::format("the midpoint of {} and {}", low, high) : fmt::format("{}", price.value());
  throw InputError(
      fmt::format("broker {} posted {} in round {}; a price must be a number in [0, 1]", quote(broker), posted, round));
}

}  // namespace brokerage
