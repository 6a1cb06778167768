// Defines a 2-bit broker, measures it beside MBS, and has the needle adversary built against it.
#include <algorithm>
#include <iostream>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/needle.hpp>
#include <brokerage/sim/registry.hpp>

using namespace brokerage;

/// Stochastic approximation: step down when both traders would sell and up when both would buy, by 1/t.
class Nudge final : public TwoBitBroker {
 public:
  Price post() override { return price_; }

  void observe(TwoBits bits) override {
    const int sellers = static_cast<int>(bits.first) + static_cast<int>(bits.second);
    price_ = std::clamp(price_ + (1 - sellers) / ++rounds_, 0.0, 1.0);
  }

 private:
  double price_ = 0.5;
  double rounds_ = 2;
};

int main() try {
  const BrokerSpec nudge = make_broker_spec<Nudge>("nudge");
  for (const char* market : {"beta:2,1", "needle:20,123456"}) {
    for (const BrokerSpec& broker : {nudge, parse_broker("mbs")}) {
      const Estimate estimate = simulate({.broker = broker, .market = parse_market(market), .horizon = 10'000});
      std::cout << broker.name << " on " << market << ": regret " << estimate.regret() << ", standard error "
                << estimate.standard_error().value() << '\n';
    }
  }
  const NeedleResult needle = needle_against(nudge, {.horizon = 50});
  std::cout << "nudge on " << needle.market << ": regret " << needle.regret << " in 50 rounds\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
