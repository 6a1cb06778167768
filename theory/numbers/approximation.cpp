#include <fmt/format.h>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/numbers/approximation.hpp>

namespace brokerage {

void require_affordable(double estimated_seconds, std::string_view broker, std::string_view market, Count horizon) {
  if (estimated_seconds <= 60) return;
  throw InputError(
      fmt::format("computing the regret of {} on {} at horizon {} would take more than a minute; use a shorter "
                  "horizon, or `brokerage "
                  "simulate`",
                  broker, quote(market), horizon));
}

}  // namespace brokerage
