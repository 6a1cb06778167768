#include <limits>

#include <fmt/format.h>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/numbers/count.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {
namespace {

/// A number, or a power such as 10^4 or 2**20.
std::optional<Rational> parse_power(std::string_view text) {
  const auto mark = std::min(text.find('^'), text.find("**"));
  if (mark == std::string_view::npos) return try_parse_rational(text);
  const auto base = try_parse_rational(text.substr(0, mark));
  const auto exponent = try_parse_rational(text.substr(mark + (text[mark] == '^' ? 1 : 2)));
  if (!base || !exponent || *base <= 0 || denominator(*exponent) != 1 || *exponent < 0 || *exponent > 64)
    return std::nullopt;
  return power(*base, exponent->convert_to<Count>());
}

template <class Integer>
Integer parse_integer(std::string_view text, std::string_view what, Integer min, Integer max) {
  const auto value = parse_power(text);
  if (!value || denominator(*value) != 1 || *value < min || *value > max) {
    throw InputError(fmt::format("{} is {}; it must be a whole number from {} to {}", what, quote(text), min, max));
  }
  return numerator(*value).template convert_to<Integer>();
}

}  // namespace

Count parse_count(std::string_view text, std::string_view what, CountRange allowed) {
  return parse_integer(text, what, allowed.min, allowed.max);
}

Count require_in_range(Count value, std::string_view what, CountRange allowed) {
  return parse_count(std::to_string(value), what, allowed);
}

std::uint64_t parse_seed(std::string_view text, std::string_view what) {
  return parse_integer<std::uint64_t>(text, what, 0, std::numeric_limits<std::uint64_t>::max());
}

}  // namespace brokerage
