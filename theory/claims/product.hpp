// The code that users run, lent to the checks by the layer that holds it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <brokerage/theory/broker.hpp>
#include <brokerage/theory/claims/comparison.hpp>
#include <brokerage/theory/market.hpp>

namespace brokerage {

class Setting;
class Units;

enum class Pace { fast_path, stepwise };

/// A registered broker, and what the commands print for it.
struct LentBroker {
  std::string name;
  std::variant<BrokerFactory<Valuations>, BrokerFactory<TwoBits>> factory;
  std::function<std::optional<double>(const Market&, Count horizon)> bound;
  std::function<Approximation(const Market&, Count horizon)> exact;
  std::function<SampleMean(const Market&, Count horizon, Count runs, Pace)> simulate;

  /// The same in any setting, and on the ticks of the units if they have any.
  std::function<SampleMean(const std::shared_ptr<const Setting>&, const Units&, Count horizon, Count runs, Pace)>
      simulate_in = {};
  std::function<std::optional<double>(const std::shared_ptr<const Setting>&, const Units&, Count horizon)> bound_in =
      {};

  double round_cost = 1;  ///< Against a simple broker's. A check may play a slow broker less.

  /// Whether `exact` gives this regret. A fault could hide in a large stated error, so that must be small too.
  [[nodiscard]] Comparison exact_gives(const Market& market, Count horizon, double regret, double most_error) const;

  template <class Feedback>
  [[nodiscard]] std::unique_ptr<Broker<Feedback>> start(Count horizon, RandomSource& coins) const {
    return start_with<Feedback>({horizon, coins});
  }

  template <class Feedback>
  [[nodiscard]] std::unique_ptr<Broker<Feedback>> start_with(const BrokerContext& context) const {
    return std::get<BrokerFactory<Feedback>>(factory)(context);
  }
};

/// What a cell of Table 1 is held to.
struct CellBounds {
  double upper;
  std::optional<double> lower;
  double bayes;
  double growth;  ///< The f in its fit of a + b f.
};

/// A broker's class of markets in a cell.
struct CellSeries {
  std::string broker;
  double log2_lipschitz;
  std::vector<std::string> markets;
};

/// The paper's bounds at one point of a cell.
struct BoundsAtPoint {
  Count horizon;
  double log2_lipschitz;
  std::optional<double> lower;
  double upper;
};

struct Product {
  std::vector<LentBroker> brokers;  ///< Every registered one that plays any market.
  std::function<CellBounds(std::string_view cell, Count horizon, double log2_lipschitz)> table1;
  std::function<std::vector<CellSeries>(std::string_view cell, Count horizon)> table1_series;

  /// Any registered broker, named as on the command line.
  std::function<LentBroker(std::string_view name)> any_broker = {};

  /// For each series of a cell, at every horizon of the cell and at some more.
  std::function<std::vector<BoundsAtPoint>(std::string_view cell, std::vector<Count> horizons)> table1_points = {};

  /// The regret of one run of a check's own broker, as `simulate` plays it. On the fast path it must be a
  /// HoldingBroker.
  std::function<double(const decltype(LentBroker::factory)&, const std::shared_ptr<const Setting>&, const Units&,
                       Count horizon, Pace)>
      play_once = {};

  [[nodiscard]] const LentBroker& broker(std::string_view name) const;
};

/// Whether a bound that the product prints is the derived one, to rounding, or absent just when that is.
Comparison same_bound(std::optional<double> printed, const std::optional<Interval>& derived);

/// Whether, in each series of the cell, the largest Lipschitz constant of the markets is the M that its bounds assume.
Comparison series_have_their_m(const Product& product, std::string_view cell);

/// Whether `simulate`, at both paces, agrees with `exact`.
Comparison simulates_exact_regret(const LentBroker& broker, const Market& market, Count horizon, Count runs);

}  // namespace brokerage
