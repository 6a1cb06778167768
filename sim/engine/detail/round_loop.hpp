// The one loop that plays a simulated run round by round.
#pragma once

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/detail/trading_terms.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {

/// The rounds of a stage: the paper's model, where a scale-free broker may see the market zoomed.
class StageRounds final : public Rounds {
 public:
  explicit StageRounds(const Stage& stage) : stage_(&stage), market_(&stage.opening) {}

  std::span<const double> begin(Count round) override {
    if (round == stage_->opening_rounds) {
      market_ = &stage_->market;
      quoted_ = std::nan("");
    }
    return {};
  }

  RoundQuote quote(const Price& price) override {
    if (!price.same_as(quoted_)) quote_ = market_->quote(quoted_ = price);
    return {quote_.cdf, quote_.cdf, quote_.loss};
  }

  Valuations valuations(double u, double v) override {
    return {stage_->market.quantile(u), stage_->market.quantile(v)};
  }

  /// Before any zoom.
  [[nodiscard]] Price best_price() const override { return stage_->opening.best_price(); }

 private:
  const Stage* stage_;
  const Market* market_;  ///< Prices this round.
  Price quoted_ = std::nan("");
  Quote quote_ = {};
};

/// Each round is begun, and then quoted once. Rounds of a final class are called directly.
template <class SomeRounds>
void play_each_round(const BrokerSpec& spec, const TradingTerms& terms, SomeRounds& rounds, RunKey key,
                     Ledger& ledger) {
  RandomStream coins(key, Channel::broker);
  Draws draws(key);
  PostedPrices posted(terms.ticks());
  const auto play = [&]<class Feedback>(const BrokerFactory<Feedback>& make) {
    const auto broker = make(terms.context(ledger.horizon(), coins));
    ledger.add_all([&](Count stretch) {
      double loss = 0;
      for (Count t = ledger.played(), end = t + stretch; t < end; ++t) {
        if (const auto features = rounds.begin(t); !features.empty()) broker->see(features);
        const RoundQuote quote = rounds.quote(posted(checked_post(*broker, spec.name, t + 1)));
        loss += quote.loss;
        const double u = draws[2 * t];
        const double v = draws[2 * t + 1];
        if constexpr (std::is_same_v<Feedback, Valuations>) {
          broker->observe(rounds.valuations(u, v));
        } else {
          // V <= p exactly when U <= F(p), so no valuation has to be formed, or rounded.
          broker->observe({u <= quote.first, v <= quote.second});
        }
      }
      return loss;
    });
  };
  std::visit(play, spec.factory);
}

}  // namespace brokerage
