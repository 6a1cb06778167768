// A live broker's features, from what a user has typed or a file has kept.
#pragma once

#include <span>

#include <brokerage/sim/live.hpp>

namespace brokerage {

/// One number, with a decimal point. Throws an InputError for one such as 1,250, whose comma may be meant as that.
std::optional<double> typed_number(std::string_view text);

std::vector<std::string> names_of_features(const std::vector<LiveFeature>& features);

/// Throws an InputError unless the names can be typed and told apart, and each range has a finite width.
void require_usable(const std::vector<LiveFeature>& features);

/// From NAME=LO,HI.
LiveFeature parse_live_feature(std::string_view text);

using NamedFeature = std::pair<std::string, double>;

/// From NAME=VALUE.
NamedFeature parse_named_feature(std::string_view text);

/// The values in the order of the features. Throws an InputError for a name that is unknown, repeated or absent.
std::vector<double> in_order(const std::vector<LiveFeature>& features, const std::vector<NamedFeature>& named);

/// As in "size=72.5 age=3".
std::string features_text(const std::vector<LiveFeature>& features, std::span<const double> values);

}  // namespace brokerage
