#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/reduction.hpp>

namespace brokerage {

BigInt cell_of(const Rational& price, Count depth) {
  return std::min(BigInt((numerator(price) << depth) / denominator(price) + 1), BigInt(BigInt(1) << depth));
}

Count play_search_game(TwoBitBroker& broker, std::string_view name, Hider& hider, SearchRules rules,
                       const std::function<void(const Price&)>& on_price) {
  Price last = std::nan("");
  BigInt guess;
  for (Count misses = 0; misses < rules.horizon; ++misses) {
    const Price price = checked_post(broker, name, misses + 1);
    if (on_price) on_price(price);
    if (!price.same_as(last)) guess = cell_of(rational_of(last = price), rules.depth);
    const Answer answer = hider.answer(guess);
    if (answer == Answer::hit) return misses;
    const bool bit = answer == (rules.bit == ReductionBit::corrected ? Answer::too_high : Answer::too_low);
    broker.observe({bit, bit});
  }
  return rules.horizon;
}

Rational needle_bayes_regret(Count depth, Count horizon) { return uniform_prior_misses(depth, horizon) / 2; }

Approximation two_bit_bayes_regret(Count depth, Count horizon) {
  const Approximation on_tilts = tilt_bayes_regret(horizon);
  return {std::max(on_tilts.value, to_double(needle_bayes_regret(depth, horizon))), on_tilts.error};
}

std::string HostileNeedle::spec() const { return fmt::format("needle:{},{}", depth, cell.str()); }

HostileNeedle build_hostile_needle(TwoBitBroker& broker, std::string_view name, Count depth, Count horizon) {
  HalvingAdversary adversary(BigInt(1) << depth);
  const Count misses = play_search_game(broker, name, adversary, {depth, horizon});
  return {depth, adversary.low(), misses};
}

}  // namespace brokerage
