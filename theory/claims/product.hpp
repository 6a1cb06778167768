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

enum class Pace { fast_path, stepwise };

/// A registered broker, and what the commands print for it.
struct LentBroker {
  std::string name;
  std::variant<BrokerFactory<Valuations>, BrokerFactory<TwoBits>> factory;
  std::function<std::optional<double>(const Market&, Count horizon)> bound;
  std::function<Approximation(const Market&, Count horizon)> exact;
  std::function<SampleMean(const Market&, Count horizon, Count runs, Pace)> simulate;

  template <class Feedback>
  [[nodiscard]] std::unique_ptr<Broker<Feedback>> start(Count horizon, RandomSource& coins) const {
    return std::get<BrokerFactory<Feedback>>(factory)({horizon, coins});
  }
};

/// What a cell of Table 1 is held to.
struct CellBounds {
  double upper;
  std::optional<double> lower;
  double bayes;
};

struct Product {
  std::vector<LentBroker> brokers;  ///< Every registered one.
  std::function<CellBounds(std::string_view cell, Count horizon, double log2_lipschitz)> table1;

  [[nodiscard]] const LentBroker& broker(std::string_view name) const;
};

/// Whether a bound that the product prints is the derived one, to rounding, or absent just when that is.
Comparison same_bound(std::optional<double> printed, const std::optional<Interval>& derived);

/// Whether `simulate`, at both paces, agrees with `exact`.
Comparison simulates_exact_regret(const LentBroker& broker, const Market& market, Count horizon, Count runs);

}  // namespace brokerage
