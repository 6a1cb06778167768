#include <algorithm>
#include <cmath>

#include <boost/container/small_vector.hpp>
#include <fmt/format.h>

#include <brokerage/sim/detail/default_brokers.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/live_ledger.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// Of the range. Another mathematical library moves a price by far less.
constexpr double least_price_difference = 1e-9;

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

LiveLedger::LiveLedger(const BrokerSpec& broker, const LiveSettings& settings)
    : spec_(broker),
      settings_(settings),
      terms_{Units(settings.range.low, settings.range.high, settings.tick), settings.rule,
             std::ssize(settings.features)},
      coins_({settings.seed, 0}, Channel::broker) {
  require_usable(settings.features);
  const BrokerSpec fitted = fitted_to(broker, terms_.units, terms_.rule);
  horizon_ = horizon_for(fitted, settings);
  const auto start = [&](const auto& make) {
    player_.emplace(BatchPlayer(make(terms_.context(horizon_, coins_)), broker.name, nullptr));
  };
  std::visit(start, fitted.factory);
}

std::unique_ptr<LiveLedger> LiveLedger::before(Count round, const Pause& pause) const {
  std::vector<LiveRound> rounds;
  for (Count earlier = 1; earlier < round; ++earlier) rounds.push_back(at(earlier));
  auto ledger = std::make_unique<LiveLedger>(spec_, settings_);
  ledger->take(rounds, pause);
  return ledger;
}

void LiveLedger::take(std::span<const LiveRound> rounds, const Pause& pause) {
  for (Count batches = 1; !rounds.empty(); ++batches) {
    if (pause && batches % 16 == 0) pause();
    std::size_t size = 1;
    while (size < rounds.size() && rounds[size].has(LiveRound::same_batch)) ++size;
    take_batch(rounds.first(size));
    rounds = rounds.subspan(size);
  }
}

void LiveLedger::take_batch(std::span<const LiveRound> batch) {
  if (terms_.features > 0) see(batch.front().features);
  if (!batch.front().has(LiveRound::given_price)) compare_with_own(batch.front().price);
  std::visit([&](auto& player) { show(player, batch); }, *player_);
  for (const LiveRound& round : batch) {
    prices_.push_back(round.price);
    feedback_.push_back(round.feedback);
    marks_.push_back(static_cast<std::uint8_t>(round.marks));
  }
  standing_.reset();
}

// Prices are compared as they are printed.
template <class Feedback>
void LiveLedger::show(BatchPlayer<Feedback>& player, std::span<const LiveRound> batch) {
  boost::container::small_vector<Feedback, 1> shown;
  for (const LiveRound& round : batch) {
    if constexpr (std::is_same_v<Feedback, Valuations>) {
      shown.push_back({shown_share(round.feedback.first), shown_share(round.feedback.second)});
    } else {
      shown.push_back({round.feedback.first != 0, round.feedback.second != 0});
    }
  }
  const double met = batch.front().price;
  const Price share = terms_.ticks() == nullptr && met == own_price() ? player.price() : terms_.units.share_of(met);
  player.show(share, {shown.data(), shown.size()}, [&](const Price& own) { return value_of(own) == met; });
}

double LiveLedger::shown_share(double valuation) {
  const Units& units = terms_.units;
  valuation = std::clamp(units.snapped(valuation), units.low(), units.high());
  const double share = units.share_of(valuation);
  if (units.ticks() == nullptr && units.value_of(share) != valuation) long_valuations_.emplace(share, valuation);
  return share;
}

std::vector<double> LiveLedger::shares_of(std::span<const double> features) const {
  if (std::ssize(features) != terms_.features) {
    throw InputError(fmt::format("this broker was started with {}, and the round has {}",
                                 counted(terms_.features, "feature"), features.size()));
  }
  std::vector<double> shares;
  for (const auto& [name, low, high] : settings_.features) {
    const double value = features[shares.size()];
    if (!(low <= value && value <= high))
      throw InputError(fmt::format("the feature {} is {}, outside its range {} to {}", quote(name), value, low, high));
    shares.push_back((value - low) / (high - low));
  }
  return shares;
}

void LiveLedger::show_features(std::span<const double> features) {
  std::visit([&](auto& player) { player.see(shares_of(features), spec_.traits.uses_features); }, *player_);
}

void LiveLedger::see(std::span<const double> features) {
  if (awaits_features()) {
    show_features(features);
    const std::vector<double> copy(features.begin(), features.end());  // They may be those of an earlier round.
    features_.insert(features_.end(), copy.begin(), copy.end());
    return;
  }
  static_cast<void>(shares_of(features));
  const auto seen = features_of(round());
  if (std::equal(seen.begin(), seen.end(), features.begin())) return;
  throw InputError(fmt::format("round {} is priced already, for {} and not {}; record its feedback first, or undo it",
                               round(), features_text(settings_.features, seen),
                               features_text(settings_.features, features)));
}

std::pair<double, bool> LiveLedger::peek(std::span<const double> features) {
  show_features(features);
  const auto quote = [&](auto& player) {
    const double value = value_of(player.price());
    return std::pair(value, player.is_probing());
  };
  const auto quoted = std::visit(quote, *player_);
  if (!awaits_features()) show_features(features_of(round()));
  return quoted;
}

double LiveLedger::value_of(const Price& price) {
  if (price.same_as(valued_)) return value_;
  return value_ = terms_.value_of(valued_ = price, [this](double share) {
    const auto found = long_valuations_.find(share);
    return found == long_valuations_.end() ? std::nullopt : std::optional(found->second);
  });
}

double LiveLedger::own_price() {
  if (awaits_features()) {
    throw InputError(
        fmt::format("round {} has no price yet, for it needs its features; give them to `brokerage price`, "
                    "or to post(features=) in Python",
                    round()));
  }
  return std::visit([&](auto& player) { return value_of(player.price()); }, *player_);
}

double LiveLedger::price() { return standing_ ? *standing_ : own_price(); }

void LiveLedger::let_stand(double recorded) {
  compare_with_own(recorded);
  standing_ = recorded;
}

void LiveLedger::compare_with_own(double recorded) {
  const double width = terms_.units.high() - terms_.units.low();
  if (!difference_ && std::abs(recorded - own_price()) > least_price_difference * width)
    difference_ = {round(), recorded, own_price()};
}

Rational LiveLedger::exact_price() {
  if (const double standing = price(); standing != own_price()) return shortest_decimal(standing);
  const Units& units = terms_.units;
  if (const auto tick = terms_.tick_of(valued_)) return units.ticks()->exact_value(*tick);
  if (valued_.exact() != nullptr) return units.exact_value_of(valued_.exact()->value);
  if (units.low() != 0 || units.high() != 1) return shortest_decimal(value_);
  const auto [low, high] = valued_.ends();
  return valued_.is_midpoint() ? (plain_number_for(low) + plain_number_for(high)) / 2 : plain_number_for(low);
}

std::span<const double> LiveLedger::features_of(Count round) const {
  const std::size_t count = settings_.features.size();
  const std::size_t first = count * (round - 1);
  return std::span(features_).subspan(first, std::min(count, features_.size() - first));
}

LiveRound LiveLedger::at(Count round) const {
  const auto features = features_of(round);
  return {prices_[round - 1], feedback_[round - 1], {features.begin(), features.end()}, marks_[round - 1]};
}

bool LiveLedger::traded(const LiveRound& round) const {
  const auto [first, second] = round.feedback;
  if (!spec_.has_full_feedback()) return shows_a_trade(terms_.rule, {first != 0, second != 0});
  return trades_under(terms_.rule, round.price, terms_.units.snapped(first), terms_.units.snapped(second));
}

Count LiveLedger::ignored() const {
  return std::visit([](const auto& player) { return player.ignored(); }, *player_);
}

}  // namespace brokerage
