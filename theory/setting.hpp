// A setting says what the traders of each round are like. A Market is one law; drift, roles and features are settings.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/count.hpp>
#include <brokerage/theory/numbers/random_source.hpp>
#include <brokerage/theory/reward.hpp>

namespace brokerage {

class Ticks;

constexpr Count max_features = 200;

/// What a price is worth in one round.
struct RoundQuote {
  double first;  ///< The chance that the first bit of feedback is 1.
  double second;
  double loss;  ///< Against this round's best price, or its best tick. Never negative.
};

/// One run in a setting. It owns any cache, and builds no Market.
class Rounds {
 public:
  virtual ~Rounds() = default;

  /// Moves on to this round, counted from 0, and gives its features, if any. They last until the next call.
  virtual std::span<const double> begin(Count round) = 0;

  /// If the run has ticks, the price is one of them.
  virtual RoundQuote quote(const Price& price) = 0;

  /// Turns two uniform draws into the round's valuations.
  virtual Valuations valuations(double u, double v) = 0;

  /// A price that loses nothing in this round. If the run has ticks, it is one of them.
  [[nodiscard]] virtual Price best_price() const = 0;
};

/// What each price earns, where that is the same in every round. It lasts as long as its setting.
struct RewardCurve {
  Price best_price;  ///< The lowest with the best chance of a trade.
  double best_reward;
  std::optional<double> best_reward_error;  ///< If it was searched for: no price earns more than it plus this.
  std::function<double(const Price&)> at;   ///< A double stands for a valuation as in Market::quote().
};

/// All that a setting is told before a run. The ticks and the random source outlive the run.
struct RunTerms {
  Count horizon;
  const Ticks* ticks;    ///< Null if any price may be posted.
  RandomSource& random;  ///< The setting's own, independent of the valuations' draws and of the broker's coins.
};

/// Immutable, and shared between threads.
class Setting {
 public:
  virtual ~Setting() = default;

  [[nodiscard]] virtual std::string name() const = 0;

  /// The markets that it is made of, if they are known. A broker must be able to resolve each.
  [[nodiscard]] virtual std::vector<Market> laws() const = 0;

  /// All else on which its rounds depend, as text. With laws(), it tells any two settings apart.
  [[nodiscard]] virtual std::string parameters() const = 0;

  [[nodiscard]] virtual std::unique_ptr<Rounds> start(const RunTerms& terms) const = 0;

  [[nodiscard]] virtual TradeRule rule() const { return TradeRule::either_way; }
  [[nodiscard]] virtual Count features() const { return 0; }

  /// Throws an InputError if it does not have so many rounds.
  virtual void require_horizon(Count /*horizon*/) const {}

  /// Whether all rounds have one law, so that the rounds at one price can be drawn at once.
  [[nodiscard]] virtual bool is_steady() const { return false; }

  /// A number of stretches, within each of which the law hardly changes, that make up the horizon: see
  /// docs/results/drift.md. It is absent if they cannot be counted.
  [[nodiscard]] virtual std::optional<Count> stretches(Count /*horizon*/) const { return std::nullopt; }

  /// The strongest assumptions that all its laws meet.
  [[nodiscard]] Shape shape() const;

  /// The market, if this is the paper's setting. Only then do the paper's bounds, exact methods and fast paths apply.
  [[nodiscard]] virtual const Market* iid() const { return nullptr; }

  [[nodiscard]] virtual std::optional<RewardCurve> rewards() const { return std::nullopt; }
};

/// For what works only in the paper's setting. Throws an InputError for any other.
const Market& single_law_of(const Setting& setting);

/// The paper's setting: every valuation is an independent draw from the market.
std::shared_ptr<const Setting> iid_setting(Market market);

}  // namespace brokerage
