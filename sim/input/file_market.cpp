#include <algorithm>

#include <fmt/format.h>

#include <brokerage/sim/input/file_market.hpp>
#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

constexpr std::string_view file_prefix = "file:";

}  // namespace

Mixture empirical_law(std::vector<double> values, PriceRange range, std::string_view spec) {
  std::sort(values.begin(), values.end());
  Count distinct = 1;
  for (std::size_t i = 1; i < values.size(); ++i) distinct += static_cast<Count>(values[i] != values[i - 1]);
  if (distinct > max_distinct_market_values) {
    throw InputError(
        fmt::format("the market {} has {} different values, and the limit is {}; round them, or use `replay`",
                    quote(spec), distinct, max_distinct_market_values));
  }
  const Rational low = shortest_decimal(range.low);
  const Rational width = shortest_decimal(range.high) - low;
  Mixture law;
  for (auto first = values.begin(); first != values.end();) {
    const auto end = std::upper_bound(first, values.end(), *first);
    law.atoms.push_back({width == 0 ? fraction(1, 2) : (shortest_decimal(*first) - low) / width,
                         fraction(end - first, std::ssize(values))});
    first = end;
  }
  return law;
}

bool is_file_market(std::string_view spec) { return lower_case(spec.substr(0, file_prefix.size())) == file_prefix; }

OpenedMarket open_market(std::string_view spec, const ReadOptions& options, const std::filesystem::path& folder) {
  if (!is_file_market(spec)) return {parse_market(spec)};
  const std::filesystem::path path = spec.substr(file_prefix.size());
  std::error_code unreadable;
  ValueFile file = read_value_file(std::filesystem::exists(folder / path, unreadable) ? folder / path : path, options);
  const PriceRange range = options.range.value_or(default_range(file.values));
  return {{std::string(spec), empirical_law(std::move(file.values), range, spec)},
          range,
          std::move(file.notices),
          file.read};
}

}  // namespace brokerage
