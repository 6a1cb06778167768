#include <brokerage/sim/engine/detail/batches.hpp>
#include <brokerage/theory/messages/error.hpp>

namespace brokerage {
namespace {

template <class Feedback>
class HeldPrices final : public Broker<Feedback> {
 public:
  HeldPrices(BatchPlayer<Feedback> player, Count hold, Count horizon)
      : player_(std::move(player)), hold_(hold), left_(horizon) {}

  Price post() override { return player_.price(); }
  [[nodiscard]] bool is_probing() const override { return player_.is_probing(); }

  void observe(Feedback feedback) override {
    batch_.push_back(feedback);
    if (--left_ > 0 && std::ssize(batch_) < hold_) return;
    const Price met = post();
    player_.show(met, batch_, [&](const Price& own) {
      return own.same_as(met) || (own.value() == met.value() && rational_of(own) == rational_of(met));
    });
    batch_.clear();
  }

 private:
  BatchPlayer<Feedback> player_;
  Count hold_;
  Count left_;  ///< The rounds up to the horizon.
  std::vector<Feedback> batch_;
};

}  // namespace

BrokerSpec with_held_prices(const BrokerSpec& broker, const TradingTerms& terms, Count hold) {
  if (require_in_range(hold, "--hold", {1, max_hold}) == 1) return broker;
  if (terms.features > 0)
    throw InputError("--hold does not go with features, for then each round has a price of its own");
  BrokerSpec held = broker;
  held.traits.fast_path = {};
  held.traits.holds_prices = false;
  const auto wrap = [&]<class Feedback>(const BrokerFactory<Feedback>& make) {
    held.factory = BrokerFactory<Feedback>([make, hold, name = broker.name](const BrokerContext& context) {
      return std::make_unique<HeldPrices<Feedback>>(BatchPlayer(make(context), name, context.ticks), hold,
                                                    context.horizon);
    });
  };
  std::visit(wrap, broker.factory);
  return held;
}

}  // namespace brokerage
