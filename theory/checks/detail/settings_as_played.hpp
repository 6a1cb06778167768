// Holds a setting, as the engine plays it, to its definition.
#pragma once

#include <span>

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::as_played {

constexpr Count horizon = 10'000;

/// A round's two valuations are independent. Each is uniform on an interval of this width, from its lowest value up.
struct Round {
  double first_lowest;
  double second_lowest;
  double width;
};

/// A setting, written out a second time. It shares no code with the one that is played.
struct Definition {
  std::string spec;
  std::function<Round(Count round, std::span<const double> features)> at;  ///< The rounds count from 0.
};

void check(Claim& claim, const Product& product, const std::vector<Definition>& definitions);

}  // namespace brokerage::as_played
