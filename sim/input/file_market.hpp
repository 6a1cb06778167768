#pragma once

#include <filesystem>

#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

/// Each takes about 100 bytes, and a kilobyte once Market::distribution() is called.
constexpr Count max_distinct_market_values = 2'000'000;

struct OpenedMarket {
  Market market;
  std::optional<PriceRange> range = {};  ///< Of a file: the prices in its own units that 0 and 1 stand for.
  std::vector<std::string> notices = {};
  std::optional<ReadSummary> read = {};  ///< Of a file.
};

/// The law of a value drawn from these, with the range rescaled to [0, 1]. Needs finite values within the range, and at
/// least one. `spec` names the market in an error.
Mixture empirical_law(std::vector<double> values, PriceRange range, std::string_view spec);

/// The market of that law, in a small part of the time and memory that its Mixture takes.
Market empirical_market(std::vector<double> values, PriceRange range, std::string_view name);

/// The best price in these units. For a market of values it is one of them, without rounding.
double best_value(const Market& market, const Units& units);

bool is_file_market(std::string_view spec);

/// The values behind "file:PATH". A relative PATH is looked for in `folder` first.
ValueFile read_market_file(std::string_view spec, const ReadOptions& options, const std::filesystem::path& folder);

/// parse_market(), and also "file:PATH": the empirical law of a file's values, rescaled to [0, 1].
OpenedMarket open_market(std::string_view spec, const ReadOptions& options = {},
                         const std::filesystem::path& folder = {});

}  // namespace brokerage
