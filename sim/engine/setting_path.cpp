#include <cmath>

#include <brokerage/sim/engine/binomial.hpp>
#include <brokerage/sim/engine/setting_path.hpp>
#include <brokerage/sim/engine/stepwise.hpp>

namespace brokerage {
namespace {

/// Rounds each price down to a tick. While the tick stays the same, so does the Price, which a cache can recognise.
class TickRounding {
 public:
  explicit TickRounding(const Ticks* ticks) : ticks_(ticks) {}

  const Price& operator()(const Price& price) {
    if (ticks_ == nullptr) return price;
    if (!price.same_as(posted_)) {
      const Count tick = ticks_->at_or_below(posted_ = price);
      if (tick != tick_) rounded_ = ticks_->price(tick_ = tick);
    }
    return rounded_;
  }

 private:
  const Ticks* ticks_;
  Price posted_ = std::nan("");
  Count tick_ = -1;
  Price rounded_ = 0.0;
};

struct SettingRun {
  std::string_view name;
  Rounds& rounds;
  TickRounding on_tick;
  RunKey key;
  Ledger& ledger;

  template <class Feedback>
  void play_each_round(Broker<Feedback>& broker) {
    Draws draws(key);
    ledger.add_all([&](Count stretch) {
      double loss = 0;
      for (Count t = ledger.played(); t < ledger.played() + stretch; ++t) {
        if (const auto features = rounds.begin(t); !features.empty()) broker.see(features);
        const RoundQuote quote = rounds.quote(on_tick(checked_post(broker, name, t + 1)));
        loss += quote.loss;
        const double u = draws[2 * t];
        const double v = draws[2 * t + 1];
        if constexpr (std::is_same_v<Feedback, Valuations>) {
          broker.observe(rounds.valuations(u, v));
        } else {
          broker.observe({u <= quote.first, v <= quote.second});
        }
      }
      return loss;
    });
  }

  void play_each_price(HoldingBroker& broker) {
    RandomStream random(key, Channel::fast_path);
    rounds.begin(0);
    while (ledger.remaining() > 0) {
      const RoundQuote quote = rounds.quote(on_tick(checked_post(broker, name, ledger.played() + 1)));
      const Count held = std::clamp<Count>(broker.rounds_held(), 1, ledger.remaining());
      const Count first = draw_binomial(random, held, quote.first);
      broker.observe_rounds(held, first, draw_binomial(random, held, quote.second));
      ledger.add_each(held, quote.loss);
    }
  }
};

}  // namespace

void play_rounds(const BrokerSpec& broker, const Setting& setting, const Ticks* ticks, Rounds& rounds, RunKey key,
                 Ledger& ledger, bool holds) {
  RandomStream coins(key, Channel::broker);
  const BrokerContext context = {ledger.horizon(), coins, ticks, setting.rule(), setting.features()};
  SettingRun run = {broker.name, rounds, TickRounding(ticks), key, ledger};
  if (holds) {
    run.play_each_price(dynamic_cast<HoldingBroker&>(*std::get<BrokerFactory<TwoBits>>(broker.factory)(context)));
  } else {
    std::visit([&](const auto& make) { run.play_each_round(*make(context)); }, broker.factory);
  }
}

Path setting_path(const BrokerSpec& broker, const std::shared_ptr<const Setting>& setting, const Units& units,
                  Count horizon, bool stepwise) {
  setting->require_horizon(horizon);
  BrokerSpec unzoomed = broker;
  unzoomed.traits.scale_free = false;
  for (const Market& law : setting->laws()) set_stage(unzoomed, law, horizon);
  const bool holds = broker.traits.holds_prices && setting->is_steady() && !stepwise;
  if (!holds) require_playable_stepwise(broker, horizon);

  const auto play = [=](RunKey key, Ledger& ledger) {
    RandomStream own(key, Channel::setting);
    play_rounds(broker, *setting, units.ticks(), *setting->start({horizon, units.ticks(), own}), key, ledger, holds);
  };
  return {play, holds ? 100 * std::sqrt(horizon) : broker.traits.round_cost * static_cast<double>(horizon)};
}

}  // namespace brokerage
