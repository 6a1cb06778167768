#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/input/written_number.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {
namespace {

/// What stands before the last equals sign, and after it.
std::pair<std::string, std::string_view> name_and_value(std::string_view text) {
  const std::size_t sign = text.rfind('=');
  if (sign == std::string_view::npos) return {};
  return {std::string(trim(text.substr(0, sign))), text.substr(sign + 1)};
}

}  // namespace

std::optional<double> typed_number(std::string_view text) {
  text = trim(text);
  const auto number = read_number(text, DecimalMark::point);
  if (!number) return std::nullopt;
  if (const auto other = read_number(text, DecimalMark::comma); other && text.find(',') != std::string_view::npos) {
    throw InputError(fmt::format("{} is ambiguous; a typed number has a decimal point, so write {} or {}", quote(text),
                                 number->value, other->value));
  }
  return number->value;
}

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
  const auto [name, range] = name_and_value(text);
  if (const auto ends = split(range, ','); ends.size() == 2) {
    if (const auto low = typed_number(ends[0]), high = typed_number(ends[1]); low && high) return {name, *low, *high};
  }
  throw InputError(fmt::format("--feature is {}; it must be NAME=LO,HI, such as size=20,200", quote(text)));
}

NamedFeature parse_named_feature(std::string_view text) {
  const auto [name, value] = name_and_value(text);
  if (const auto number = typed_number(value)) return {name, *number};
  throw InputError(fmt::format("{} is not NAME=VALUE with a number, such as size=72.5", quote(text)));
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
