#include <fmt/format.h>

#include <brokerage/sim/live.hpp>
#include <brokerage/sim/live/detail/feedback.hpp>
#include <brokerage/sim/live/detail/steps.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {

struct LiveBroker::State {
  std::unique_ptr<LiveLedger> ledger;

  void observe(bool is_full, Valuations feedback) const {
    if (is_full != ledger->broker().has_full_feedback()) {
      throw InputError(fmt::format("broker {} takes {}", quote(ledger->broker().name),
                                   is_full
                                       ? "two answers, whether each valuation is at most the price, and no valuations"
                                       : "the two valuations, and not answers"));
    }
    ledger->take(new_rounds_of(*ledger, {{{feedback}}}));
  }
};

LiveBroker::LiveBroker(const BrokerSpec& broker, const LiveSettings& settings)
    : state_(std::make_unique<State>(State{std::make_unique<LiveLedger>(broker, settings)})) {}

LiveBroker::LiveBroker(const LiveBroker& other)
    : state_(std::make_unique<State>(State{other.state_->ledger->before(other.round())})) {
  if (const auto features = other.features_of(round()); !features.empty()) see(features);
}

LiveBroker::LiveBroker(LiveBroker&& other) noexcept = default;
LiveBroker& LiveBroker::operator=(LiveBroker&& other) noexcept = default;
LiveBroker::~LiveBroker() = default;

void LiveBroker::see(std::span<const double> features) { state_->ledger->see(features); }
bool LiveBroker::awaits_features() const { return state_->ledger->awaits_features(); }
double LiveBroker::post() { return state_->ledger->price(); }
Rational LiveBroker::post_exactly() { return state_->ledger->exact_price(); }
bool LiveBroker::is_probe() { return state_->ledger->is_probe(); }
void LiveBroker::observe(TwoBits bits) { state_->observe(false, numbers_of(bits)); }
void LiveBroker::observe(Valuations seen) { state_->observe(true, seen); }
const BrokerSpec& LiveBroker::broker() const { return state_->ledger->broker(); }
const LiveSettings& LiveBroker::settings() const { return state_->ledger->settings(); }
const Units& LiveBroker::units() const { return state_->ledger->terms().units; }
Count LiveBroker::round() const { return state_->ledger->round(); }

std::span<const double> LiveBroker::features_of(Count round) const {
  return state_->ledger->features_of(require_in_range(round, "the round", {1, this->round()}));
}

Valuations LiveBroker::feedback_of(Count round) const {
  return state_->ledger->at(require_in_range(round, "the round", {1, this->round() - 1})).feedback;
}

}  // namespace brokerage
