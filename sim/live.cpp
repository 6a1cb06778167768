#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <fmt/format.h>

#include <brokerage/sim/detail/default_brokers.hpp>
#include <brokerage/sim/live.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/history.hpp>
#include <brokerage/theory/detail/trading_terms.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

Count horizon_for(const BrokerSpec& broker, const LiveSettings& settings) {
  if (!settings.horizon && broker.traits.needs_horizon) {
    throw InputError(fmt::format("broker {} must know the number of rounds; give --horizon T. {}", quote(broker.name),
                                 or_the_default_for(broker)));
  }
  const Count longest = broker.traits.longest_horizon;
  return require_in_range(settings.horizon.value_or(longest), "the horizon", {1, longest});
}

/// The fraction with a denominator of at most a million that rounds to this share, if there is one, and otherwise its
/// shortest decimal. Such a fraction is a convergent of the share's continued fraction.
Rational plain_number_for(double share) {
  std::pair<double, double> tops = {0, 1};
  std::pair<double, double> bottoms = {1, 0};
  for (double rest = share;; rest = 1 / (rest - std::floor(rest))) {
    tops = {tops.second, std::floor(rest) * tops.second + tops.first};
    bottoms = {bottoms.second, std::floor(rest) * bottoms.second + bottoms.first};
    if (!(bottoms.second <= 1e6)) return shortest_decimal(share);
    if (tops.second / bottoms.second == share) return fraction(std::llround(tops.second), std::llround(bottoms.second));
  }
}

}  // namespace

struct LiveBroker::State {
  BrokerSpec spec;
  LiveSettings settings;
  TradingTerms terms;
  Count horizon;
  RandomStream coins;
  std::variant<std::unique_ptr<FullFeedbackBroker>, std::unique_ptr<TwoBitBroker>> broker = {};

  Count round = 1;
  bool has_posted = false;
  Price posted = std::nan("");  ///< As the broker gave it.
  double value = 0;             ///< As the user is given it.

  std::vector<bool> bits = {};
  std::vector<double> valuations = {};
  std::vector<double> features = {};

  /// By their shares of the range, the valuations with too many digits to be found again from those.
  std::unordered_map<double, double> long_valuations = {};

  [[nodiscard]] double value_of(const Price& price) const {
    return terms.value_of(price, [this](double share) {
      const auto found = long_valuations.find(share);
      return found == long_valuations.end() ? std::nullopt : std::optional(found->second);
    });
  }

  [[nodiscard]] bool awaits_features() const { return std::ssize(features) < round * std::ssize(settings.features); }

  void post() {
    if (has_posted) return;
    if (awaits_features()) {
      throw InputError(
          fmt::format("round {} has no price yet, for it needs its features; give them to `brokerage price`, or to "
                      "post(features=) in Python",
                      round));
    }
    Price price = std::visit([&](auto& playing) { return checked_post(*playing, spec.name, round); }, broker);
    if (!price.same_as(posted)) value = value_of(posted = std::move(price));
    has_posted = true;
  }

  double show(double valuation) {
    const Units& units = terms.units;
    const double share = units.share_of(valuation);
    if (units.ticks() == nullptr && units.value_of(share) != valuation) long_valuations.emplace(share, valuation);
    return share;
  }

  /// Ends the round, and gives the broker that is to hear of it.
  template <class Feedback>
  Broker<Feedback>& end_round() {
    const auto* playing = std::get_if<std::unique_ptr<Broker<Feedback>>>(&broker);
    if (playing == nullptr) {
      throw InputError(fmt::format(
          "broker {} takes {}", quote(spec.name),
          spec.has_full_feedback() ? "the two valuations, and not answers"
                                   : "two answers, whether each valuation is at most the price, and no valuations"));
    }
    if (round > horizon) throw InputError(fmt::format("the horizon of {} is reached", counted(horizon, "round")));
    post();
    has_posted = false;
    ++round;
    return **playing;
  }
};

LiveBroker::LiveBroker(const BrokerSpec& broker, const LiveSettings& settings) {
  require_usable(settings.features);
  const TradingTerms terms = {Units(settings.range.low, settings.range.high, settings.tick), settings.rule,
                              std::ssize(settings.features)};
  const BrokerSpec fitted = fitted_to(broker, terms.units, terms.rule);
  state_ = std::make_unique<State>(
      State{broker, settings, terms, horizon_for(fitted, settings), {{settings.seed, 0}, Channel::broker}});
  const BrokerContext context = state_->terms.context(state_->horizon, state_->coins);
  std::visit([&](const auto& make) { state_->broker = make(context); }, fitted.factory);
}

LiveBroker::LiveBroker(const LiveBroker& other) : LiveBroker(other.broker(), other.settings()) {
  play_packed_history(*this, packed_history(other));
}

LiveBroker::LiveBroker(LiveBroker&& other) noexcept = default;
LiveBroker& LiveBroker::operator=(LiveBroker&& other) noexcept = default;
LiveBroker::~LiveBroker() = default;

void LiveBroker::see(std::span<const double> features) {
  const std::vector<LiveFeature>& known = settings().features;
  if (features.size() != known.size()) {
    throw InputError(fmt::format("this broker was started with {}, and the round has {}",
                                 counted(std::ssize(known), "feature"), features.size()));
  }
  std::vector<double> shares;
  for (const auto& [name, low, high] : known) {
    const double value = features[shares.size()];
    if (!(low <= value && value <= high))
      throw InputError(fmt::format("the feature {} is {}, outside its range {} to {}", quote(name), value, low, high));
    shares.push_back((value - low) / (high - low));
  }
  if (!awaits_features()) {
    const auto seen = features_of(round());
    if (std::equal(seen.begin(), seen.end(), features.begin())) return;
    throw InputError(fmt::format("round {} is priced already, for {} and not {}; record its feedback first", round(),
                                 features_text(known, seen), features_text(known, features)));
  }
  std::visit([&](auto& playing) { playing->see(shares); }, state_->broker);
  const std::vector<double> copy(features.begin(), features.end());  // They may be those of an earlier round.
  state_->features.insert(state_->features.end(), copy.begin(), copy.end());
}

bool LiveBroker::awaits_features() const { return state_->awaits_features(); }

double LiveBroker::post() {
  state_->post();
  return state_->value;
}

Rational LiveBroker::post_exactly() {
  const double value = post();
  const Price& price = state_->posted;
  if (const auto tick = state_->terms.tick_of(price)) return units().ticks()->exact_value(*tick);
  if (price.exact() != nullptr) return units().exact_value_of(price.exact()->value);
  if (units().low() != 0 || units().high() != 1) return shortest_decimal(value);
  const auto [low, high] = price.ends();
  return price.is_midpoint() ? (plain_number_for(low) + plain_number_for(high)) / 2 : plain_number_for(low);
}

bool LiveBroker::is_probe() {
  state_->post();
  return std::visit([](const auto& playing) { return playing->is_probing(); }, state_->broker);
}

void LiveBroker::observe(TwoBits bits) {
  state_->end_round<TwoBits>().observe(bits);
  state_->bits.insert(state_->bits.end(), {bits.first, bits.second});
}

void LiveBroker::observe(Valuations seen) {
  const double first = units().snapped(seen.first);
  const double second = units().snapped(seen.second);
  for (const double value : {first, second}) {
    if (!broker().has_full_feedback() || (units().low() <= value && value <= units().high())) continue;
    throw InputError(
        fmt::format("the valuation {} lies outside the range {} to {}", value, units().low(), units().high()));
  }
  state_->end_round<Valuations>().observe({state_->show(first), state_->show(second)});
  state_->valuations.insert(state_->valuations.end(), {seen.first, seen.second});
}

const BrokerSpec& LiveBroker::broker() const { return state_->spec; }

const LiveSettings& LiveBroker::settings() const { return state_->settings; }

const Units& LiveBroker::units() const { return state_->terms.units; }

Count LiveBroker::round() const { return state_->round; }

std::span<const double> LiveBroker::features_of(Count round) const {
  const std::size_t count = settings().features.size();
  const std::size_t first = count * (require_in_range(round, "the round", {1, state_->round}) - 1);
  return std::span(state_->features).subspan(first, std::min(count, state_->features.size() - first));
}

Valuations LiveBroker::feedback_of(Count round) const {
  const std::size_t first = 2 * (require_in_range(round, "the round", {1, state_->round - 1}) - 1);
  if (broker().has_full_feedback()) return {state_->valuations[first], state_->valuations[first + 1]};
  return {static_cast<double>(state_->bits[first]), static_cast<double>(state_->bits[first + 1])};
}

}  // namespace brokerage
