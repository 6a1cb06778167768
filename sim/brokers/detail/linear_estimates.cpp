#include <fmt/format.h>

#include <brokerage/sim/brokers/detail/linear_estimates.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {

Count with_the_constant(Count features) {
  return 1 + require_in_range(features, "the number of features", {0, max_features});
}

void reject_feature_count(Count given, Count expected) {
  throw InputError(fmt::format("a round has {}, but the broker was made for {}", counted(given, "feature"), expected));
}

}  // namespace brokerage
