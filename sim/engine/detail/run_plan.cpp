#include <cmath>

#include <brokerage/sim/engine/binomial.hpp>
#include <brokerage/sim/engine/detail/batches.hpp>
#include <brokerage/sim/engine/detail/round_loop.hpp>
#include <brokerage/sim/engine/detail/run_plan.hpp>
#include <brokerage/sim/engine/stepwise.hpp>

namespace brokerage {
namespace {

/// In a steady setting, the bits of the rounds that a HoldingBroker spends at one price are two binomial draws.
void play_each_price(const BrokerSpec& spec, const TradingTerms& terms, Rounds& rounds, RunKey key, Ledger& ledger) {
  RandomStream coins(key, Channel::broker);
  RandomStream random(key, Channel::fast_path);
  PostedPrices posted(terms.ticks());
  const auto made = std::get<BrokerFactory<TwoBits>>(spec.factory)(terms.context(ledger.horizon(), coins));
  auto& broker = dynamic_cast<HoldingBroker&>(*made);
  rounds.begin(0);
  while (ledger.remaining() > 0) {
    const RoundQuote quote = rounds.quote(posted(checked_post(broker, spec.name, ledger.played() + 1)));
    const Count held = std::clamp<Count>(broker.rounds_held(), 1, ledger.remaining());
    const Count first = draw_binomial(random, held, quote.first);
    broker.observe_rounds(held, first, draw_binomial(random, held, quote.second));
    ledger.add_each(held, quote.loss);
  }
}

double work_of_each_round(const BrokerSpec& broker, Count horizon) {
  require_playable_stepwise(broker, horizon);
  return broker.traits.round_cost * static_cast<double>(horizon);
}

Path stage_path(const BrokerSpec& broker, const Stage& stage, Count horizon, bool stepwise) {
  if (broker.traits.fast_path && !stepwise) {
    if (auto path = broker.traits.fast_path(stage, horizon)) return *path;
  }
  const double work = work_of_each_round(broker, horizon);
  return {[=](RunKey key, Ledger& ledger) { play_stepwise(broker, stage, key, ledger); }, work};
}

Path setting_path(const BrokerSpec& broker, const std::shared_ptr<const Setting>& setting, const TradingTerms& terms,
                  Count horizon, bool stepwise) {
  setting->require_horizon(horizon);
  BrokerSpec unzoomed = broker;
  unzoomed.traits.scale_free = false;
  for (const Market& law : setting->laws()) set_stage(unzoomed, law, horizon);
  const bool at_once = broker.traits.holds_prices && setting->is_steady() && !stepwise;
  const double work = at_once ? 100 * std::sqrt(horizon) : work_of_each_round(broker, horizon);
  const auto loop = at_once ? play_each_price : play_each_round<Rounds>;
  const auto play = [=](RunKey key, Ledger& ledger) {
    RandomStream own(key, Channel::setting);
    loop(broker, terms, *setting->start({horizon, terms.ticks(), own}), key, ledger);
  };
  return {play, work};
}

}  // namespace

TradingTerms terms_of(const Experiment& experiment) {
  const auto setting = experiment.played();
  return {experiment.units ? *experiment.units : Units(), setting->rule(), setting->features()};
}

const Market* papers_market(const Experiment& experiment) {
  if (experiment.units && experiment.units->ticks() != nullptr) return nullptr;
  return experiment.setting ? experiment.setting->iid() : &experiment.market;
}

RunPlan::RunPlan(const Experiment& experiment)
    : setting(experiment.played()),
      terms(terms_of(experiment)),
      broker(with_held_prices(fitted_to(experiment.broker, terms.units, terms.rule), terms, experiment.hold)) {
  const Count horizon = require_in_range(experiment.horizon, "the horizon", {1, max_horizon});
  require_in_range(experiment.runs, "the number of runs", {1, max_runs});
  if (const Market* market = papers_market(experiment)) {
    stage = set_stage(broker, *market, horizon);
    stage->leaps = experiment.leaps;
    stage->opening_rounds = experiment.hold;
    path = stage_path(broker, *stage, horizon, experiment.stepwise);
  } else {
    path = setting_path(broker, setting, terms, horizon, experiment.stepwise);
  }
}

}  // namespace brokerage
