#include <fmt/format.h>

#include <brokerage/sim/input/detail/two_columns.hpp>
#include <brokerage/sim/replay/diagnosis.hpp>

namespace brokerage {

std::vector<Market> laws_by_role(const std::vector<double>& values, PriceRange range, std::string_view name) {
  std::vector<double> sellers;
  std::vector<double> buyers;
  for (std::size_t i = 0; i < values.size(); ++i) (i % 2 == 0 ? sellers : buyers).push_back(values[i]);
  return {empirical_market(std::move(sellers), range, name), empirical_market(std::move(buyers), range, name)};
}

std::vector<std::string> notices_of_two_columns(const std::vector<double>& values, bool roles) {
  std::vector<std::string> notices;
  if (!roles) {
    notices.emplace_back(
        "the two columns were pooled into one law; if one holds sellers and the other buyers, name them with --seller "
        "and --buyer");
  }
  if (const auto correlation = correlation_within_rows(Ladder(values, default_range(values)))) {
    notices.push_back(
        fmt::format("the two values of a row have the rank correlation {:.2f}, but the market draws them apart; replay "
                    "keeps them together",
                    *correlation));
  }
  return notices;
}

}  // namespace brokerage
