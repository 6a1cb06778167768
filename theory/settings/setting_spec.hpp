// The text form of a setting, such as "switch(uniform; beta:2,5; every=100)".
#pragma once

#include <map>

#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {

/// A spec, taken apart.
struct SettingSpec {
  std::string kind;
  std::vector<std::string> markets;
  std::map<std::string, std::string> options;
};

/// What a kind of setting is made from. The markets are as many as it takes, and it has each of its options.
struct SettingParts {
  std::string name;
  std::vector<Market> markets;
  std::map<std::string, std::string> options;

  /// For `linear`, in place of random features: those of round 1, then those of round 2, and so on.
  std::shared_ptr<const std::vector<double>> feature_rows = {};
};

std::vector<Listing> list_settings();

/// Whether the spec has the form NAME(...), and so is no single market.
bool is_setting_spec(std::string_view spec);

/// Throws an InputError that shows the right form.
SettingSpec split_setting_spec(std::string_view spec);

std::shared_ptr<const Setting> make_setting(std::string_view kind, const SettingParts& parts);

/// Reads a setting or a single market, but no "file:PATH", which open_setting() adds.
std::shared_ptr<const Setting> parse_setting(std::string_view spec);

}  // namespace brokerage
