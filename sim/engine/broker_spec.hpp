#pragma once

#include <optional>
#include <string>
#include <type_traits>
#include <variant>

#include <brokerage/sim/engine/stage.hpp>
#include <brokerage/theory/broker.hpp>
#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/approximation.hpp>

namespace brokerage {

class Setting;
class Units;
struct BrokerSpec;

constexpr Count max_horizon = 1'000'000'000'000;

/// The most rounds for which one price may stand. Their feedback is kept in memory meanwhile.
constexpr Count max_hold = 10'000'000;

/// How finely a broker can place a price.
enum class Precision {
  doubles,  ///< It is refused on a market that doubles cannot resolve.
  exact,    ///< It posts exact prices, and can play a needle of any depth.
};

/// What the engine may know about a broker. A broker class declares it as `static BrokerTraits traits()`, if it
/// differs from these defaults; that function may also take the arguments of the constructor.
struct BrokerTraits {
  Precision precision = Precision::doubles;

  /// Full feedback only. From round 2 on, stretching all valuations stretches the prices alike. The engine then plays
  /// the broker on the zoomed market, where doubles go much further.
  bool scale_free = false;

  /// Full feedback only. Valuations are rounded to doubles, which makes each a small atom of some mass g. The engine
  /// refuses a market on which g T^rounding_sensitivity is no longer negligible.
  double rounding_sensitivity = 0.5;

  /// When played round by round. Lower than max_horizon for a broker whose memory grows.
  Count longest_horizon = max_horizon;

  /// A proven bound on the regret, for the markets to which it applies.
  std::optional<double> (*regret_upper_bound)(const Shape&, Count horizon) = nullptr;

  /// The regret without sampling, if a method is known.
  std::function<Approximation(const Market&, Count horizon)> exact_regret = {};

  /// A quicker way to play whole runs with the same law, on the stages for which there is one.
  std::function<std::optional<Path>(const Stage&, Count horizon)> fast_path = {};

  /// Whose the bound is.
  std::string bound_source = {};

  /// Whether a live run must be told its horizon. make_broker_spec() clears it for a broker that takes no context.
  bool needs_horizon = true;

  bool needs_ticks = false;

  /// Whether it is a HoldingBroker. make_broker_spec() sets it.
  bool holds_prices = false;

  /// For a broker whose parameter is in the user's units: the broker that it is in these.
  std::function<BrokerSpec(const Units&)> in_units = {};

  /// In place of regret_upper_bound, for a broker whose proof reaches beyond the paper's model. The ticks may be null.
  std::optional<double> (*bound_in_setting)(const Setting&, const Ticks*, Count horizon) = nullptr;

  /// Whether it plays only where the first trader sells and the second buys.
  bool needs_roles = false;

  /// Roughly how many times longer its round takes than that of a simple broker, such as fem.
  double round_cost = 1;

  /// Whether it looks at the features of a round.
  bool uses_features = false;
};

/// A kind of broker, from which the engine makes a fresh one for each run.
struct BrokerSpec {
  std::string name;
  std::variant<BrokerFactory<Valuations>, BrokerFactory<TwoBits>> factory;
  BrokerTraits traits = {};

  [[nodiscard]] bool has_full_feedback() const { return factory.index() == 0; }
};

/// Describes the broker class B. Each run constructs B(context, arguments...), or B(arguments...) if B needs no
/// context.
template <class B, class... Arguments>
BrokerSpec make_broker_spec(std::string name, Arguments... arguments) {
  const BrokerFactory<typename B::Feedback> factory = [=]([[maybe_unused]] const BrokerContext& context) {
    if constexpr (std::is_constructible_v<B, const BrokerContext&, const Arguments&...>) {
      return std::make_unique<B>(context, arguments...);
    } else {
      return std::make_unique<B>(arguments...);
    }
  };
  BrokerSpec spec{std::move(name), factory};
  if constexpr (requires { B::traits(arguments...); }) {
    spec.traits = B::traits(arguments...);
  } else if constexpr (requires { B::traits(); }) {
    spec.traits = B::traits();
  }
  if constexpr (!std::is_constructible_v<B, const BrokerContext&, const Arguments&...>)
    spec.traits.needs_horizon = false;
  spec.traits.holds_prices = std::is_base_of_v<HoldingBroker, B>;
  return spec;
}

/// The broker that plays in these units. Throws an InputError if they, or the rule, lack what it needs.
BrokerSpec fitted_to(const BrokerSpec& broker, const Units& units, TradeRule rule = TradeRule::either_way);

}  // namespace brokerage
