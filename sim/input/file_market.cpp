#include <algorithm>

#include <fmt/format.h>

#include <brokerage/sim/input/detail/two_columns.hpp>
#include <brokerage/sim/input/file_market.hpp>
#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/sim/replay/diagnosis.hpp>
#include <brokerage/theory/markets/detail/empirical_law.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

constexpr std::string_view file_prefix = "file:";

EmpiricalLaw law_within_limit(std::vector<double> values, PriceRange range, std::string_view spec) {
  std::sort(values.begin(), values.end());
  Count distinct = 1;
  for (std::size_t i = 1; i < values.size(); ++i) distinct += static_cast<Count>(values[i] != values[i - 1]);
  if (distinct > max_distinct_market_values) {
    throw InputError(
        fmt::format("the market {} has {} different values, and the limit is {}; round them, or use `replay`",
                    quote(spec), distinct, max_distinct_market_values));
  }
  return {std::move(values), range.low, range.high};
}

}  // namespace

Mixture empirical_law(std::vector<double> values, PriceRange range, std::string_view spec) {
  return law_within_limit(std::move(values), range, spec).mixture();
}

Market empirical_market(std::vector<double> values, PriceRange range, std::string_view name) {
  return Market::of_sample(std::string(name), law_within_limit(std::move(values), range, name));
}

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

double best_value(const Market& market, const Units& units) {
  const EmpiricalLaw* sample = market.sample();
  if (sample == nullptr) return units.value_of(market.best_price());
  return units.value_of(Price(ExactPrice{sample->place(sample->best_knot())}));
}

bool is_file_market(std::string_view spec) { return lower_case(spec.substr(0, file_prefix.size())) == file_prefix; }

ValueFile read_market_file(std::string_view spec, const ReadOptions& options, const std::filesystem::path& folder) {
  const std::filesystem::path path = spec.substr(file_prefix.size());
  std::error_code unreadable;
  ValueFile file = read_value_file(std::filesystem::exists(folder / path, unreadable) ? folder / path : path, options);
  if (file.columns.size() == 2) {
    for (const auto& notice : notices_of_two_columns(file.values, options.roles))
      file.notices.push_back(printable(file.read.file) + ": " + notice);
  }
  return file;
}

OpenedMarket open_market(std::string_view spec, const ReadOptions& options, const std::filesystem::path& folder) {
  if (!is_file_market(spec)) return {parse_market(spec)};
  if (options.roles) throw InputError("a seller and a buyer are not one law, so they need open_setting()");
  ValueFile file = read_market_file(spec, options, folder);
  const PriceRange range = options.range.value_or(default_range(file.values));
  return {empirical_market(std::move(file.values), range, spec), range, std::move(file.notices), file.read};
}

}  // namespace brokerage
