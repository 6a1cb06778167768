#include <algorithm>

#include <brokerage/sim/input/detail/two_columns.hpp>
#include <brokerage/sim/input/open_setting.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/settings/roles.hpp>

namespace brokerage {
namespace {

SettingSpec parts_of(std::string_view spec) {
  return is_setting_spec(spec) ? split_setting_spec(spec) : SettingSpec{"", {std::string(spec)}, {}};
}

}  // namespace

std::shared_ptr<const Units> OpenedSetting::units(const std::optional<Rational>& tick) const {
  const PriceRange ends = range.value_or(PriceRange{0, 1});
  return std::make_shared<const Units>(ends.low, ends.high, tick);
}

Experiment OpenedSetting::experiment(BrokerSpec broker, Count horizon, const std::optional<Rational>& tick) const {
  return experiment_in(std::move(broker), setting, horizon, *units(tick));
}

bool reads_a_file(std::string_view spec) {
  const auto markets = parts_of(spec).markets;
  return std::any_of(markets.begin(), markets.end(), is_file_market);
}

OpenedSetting open_setting(std::string_view spec, const ReadOptions& options, const std::filesystem::path& folder) {
  const SettingSpec split_spec = parts_of(spec);
  const bool has_roles = options.roles && reads_a_file(spec);
  if (has_roles && !split_spec.kind.empty())
    throw InputError("--seller and --buyer go only with a plain file:PATH, and the market is " + quote(spec));
  OpenedSetting opened;
  std::map<std::string, std::vector<double>> values;
  std::vector<double> ends;
  for (const auto& market : split_spec.markets) {
    if (!is_file_market(market) || values.contains(market)) continue;
    ValueFile file = read_market_file(market, options, folder);
    opened.notices.insert(opened.notices.end(), file.notices.begin(), file.notices.end());
    opened.read.push_back(file.read);
    ends.insert(ends.end(), {file.read.least, file.read.greatest});
    values[market] = std::move(file.values);
  }
  if (!ends.empty()) opened.range = options.range.value_or(default_range(ends));

  opened.kind = has_roles ? "roles" : split_spec.kind;
  SettingParts& parts = opened.parts = {std::string(trim(spec)), {}, split_spec.options};
  if (has_roles) {
    parts.markets = laws_by_role(values.begin()->second, *opened.range, spec);
  } else {
    std::map<std::string, Market> of_files;
    for (auto& [market, sample] : values)
      of_files.emplace(market, empirical_market(std::move(sample), *opened.range, market));
    for (const auto& market : split_spec.markets)
      parts.markets.push_back(is_file_market(market) ? of_files.at(market) : parse_market(market));
  }
  opened.setting = opened.kind.empty() ? iid_setting(parts.markets.front()) : make_setting(opened.kind, parts);
  if (const auto notice = no_trade_notice(*opened.setting)) opened.notices.push_back(*notice);
  return opened;
}

}  // namespace brokerage
