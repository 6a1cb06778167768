#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/engine/detail/round_loop.hpp>
#include <brokerage/sim/engine/stepwise.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

constexpr double negligible_rounding = 0x1p-6;

/// Zooming pays only where doubles are coarser than this.
constexpr double fine_rounding_mass = 0x1p-50;

}  // namespace

void require_resolved(const BrokerSpec& broker, const Market& market) {
  if (broker.traits.precision == Precision::doubles && !market.shape().resolved_by_doubles) {
    throw InputError(fmt::format(
        "broker {} computes in doubles, which cannot resolve the market {}: it allows needles up to depth {} and atoms "
        "that differ as doubles; mbs, backtrack and bracket are exact at any depth",
        quote(broker.name), quote(market.name()), double_depth));
  }
}

Stage set_stage(const BrokerSpec& broker, const Market& market, Count horizon) {
  require_resolved(broker, market);
  const BrokerTraits& traits = broker.traits;
  if (!broker.has_full_feedback()) return {market, market};
  const bool zoom = traits.scale_free && market.shape().rounding_mass > fine_rounding_mass;
  Stage stage = {market, zoom ? market.zoomed() : market};
  const double mass = stage.market.shape().rounding_mass;
  if (const double longest = std::pow(negligible_rounding / mass, 1 / traits.rounding_sensitivity);
      static_cast<double>(horizon) > std::max(longest, 1.0)) {
    throw InputError(fmt::format(
        "broker {} sees valuations as doubles, and in the market {} a mass of {:.2g} rounds to one double; that would "
        "distort the regret at horizon {}, so the horizon can be at most {:.0f} here",
        quote(broker.name), quote(market.name()), mass, horizon, std::floor(std::max(longest, 1.0))));
  }
  return stage;
}

void require_playable_stepwise(const BrokerSpec& broker, Count horizon) {
  require_in_range(horizon, fmt::format("the horizon for {}, played round by round,", broker.name),
                   {1, broker.traits.longest_horizon});
}

void play_stepwise(const BrokerSpec& broker, const Stage& stage, RunKey key, Ledger& ledger) {
  static const TradingTerms papers_terms;
  StageRounds rounds(stage);
  play_each_round(broker, papers_terms, rounds, key, ledger);
}

}  // namespace brokerage
