#pragma once

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/input/file_market.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {

struct OpenedSetting {
  std::shared_ptr<const Setting> setting;
  std::optional<PriceRange> range = {};  ///< If it has files: the prices in their units that 0 and 1 stand for.
  std::vector<std::string> notices = {};
  std::vector<ReadSummary> read = {};
  std::string kind = {};  ///< What make_setting() was given. For a single market it is empty.
  SettingParts parts = {};

  /// Those of the files, or 0 to 1.
  [[nodiscard]] std::shared_ptr<const Units> units(const std::optional<Rational>& tick = {}) const;

  /// With the default runs and seed.
  [[nodiscard]] Experiment experiment(BrokerSpec broker, Count horizon, const std::optional<Rational>& tick = {}) const;
};

/// Whether the spec, or a market within it, is a "file:PATH".
bool reads_a_file(std::string_view spec);

/// parse_setting(), where any market may also be a "file:PATH", as in open_market(). All files share one range.
/// If the options have roles, a plain "file:PATH" has the seller of one column and the buyer of the other.
OpenedSetting open_setting(std::string_view spec, const ReadOptions& options = {},
                           const std::filesystem::path& folder = {});

}  // namespace brokerage
