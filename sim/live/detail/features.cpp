#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {
namespace {

/// The name before the last equals sign, and the numbers after it. There are none if one of them is no number.
std::pair<std::string, std::vector<double>> name_and_numbers(std::string_view text) {
  const std::size_t sign = text.rfind('=');
  if (sign == std::string_view::npos) return {};
  std::vector<double> numbers;
  for (const std::string_view part : split(text.substr(sign + 1), ',')) {
    const auto number = read_number(part, DecimalMark::point);
    if (!number) return {};
    numbers.push_back(number->value);
  }
  return {std::string(trim(text.substr(0, sign))), numbers};
}

}  // namespace

std::vector<std::string> names_of_features(const std::vector<LiveFeature>& features) {
  std::vector<std::string> names;
  names.reserve(features.size());
  for (const LiveFeature& feature : features) names.push_back(feature.name);
  return names;
}

void require_usable(const std::vector<LiveFeature>& features) {
  require_in_range(std::ssize(features), "the number of features", {0, max_features});
  const std::vector<std::string> names = names_of_features(features);
  for (const auto& [name, low, high] : features) {
    if (name.empty() || name.front() == '-' || name.find(';') != std::string::npos || name != printable(trim(name))) {
      throw InputError(
          fmt::format("a feature is named {}; a name is printable text without a semicolon, and has no "
                      "dash at its start or blank at its ends",
                      quote(name)));
    }
    if (std::count(names.begin(), names.end(), name) > 1)
      throw InputError(fmt::format("the feature {} is given twice", quote(name)));
    if (!(low < high && std::max(-low, high) <= 1e300)) {
      throw InputError(fmt::format("the feature {} has the range {} to {}; it must be finite, with the lower end first",
                                   quote(name), low, high));
    }
  }
}

LiveFeature parse_live_feature(std::string_view text) {
  const auto [name, ends] = name_and_numbers(text);
  if (ends.size() != 2)
    throw InputError(fmt::format("--feature is {}; it must be NAME=LO,HI, such as size=20,200", quote(text)));
  return {name, ends[0], ends[1]};
}

NamedFeature parse_named_feature(std::string_view text) {
  const auto [name, numbers] = name_and_numbers(text);
  if (numbers.size() != 1)
    throw InputError(fmt::format("{} is not NAME=VALUE with a number, such as size=72.5", quote(text)));
  return {name, numbers[0]};
}

std::vector<double> in_order(const std::vector<LiveFeature>& features, const std::vector<NamedFeature>& named) {
  const std::vector<std::string> names = names_of_features(features);
  if (names.empty()) throw InputError("this broker was started without features, so its price needs none");
  std::vector<std::optional<double>> given(names.size());
  for (const auto& [name, value] : named) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) {
      throw InputError(fmt::format("unknown feature {}{}; this broker has {}", quote(name), suggestion(name, names),
                                   join(names, ", ")));
    }
    std::optional<double>& place = given[found - names.begin()];
    if (place) throw InputError(fmt::format("the feature {} is given twice", quote(name)));
    place = value;
  }
  std::vector<double> values;
  for (const std::optional<double>& value : given) {
    if (!value) {
      throw InputError(
          fmt::format("the feature {} is missing; a round needs {}", quote(names[values.size()]), join(names, ", ")));
    }
    values.push_back(*value);
  }
  return values;
}

std::string features_text(const std::vector<LiveFeature>& features, std::span<const double> values) {
  std::vector<std::string> parts;
  parts.reserve(values.size());
  for (const double value : values) parts.push_back(fmt::format("{}={}", features[parts.size()].name, value));
  return join(parts, " ");
}

}  // namespace brokerage
