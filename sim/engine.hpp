// The Monte Carlo engine.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/setting.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {

constexpr Count default_runs = 100;
constexpr std::uint64_t default_seed = 1;
constexpr Count max_runs = 1'000'000'000;
constexpr Count max_threads = 1024;

/// Everything on which a result depends.
struct Experiment {
  BrokerSpec broker;
  Market market;
  Count horizon;
  Count runs = default_runs;
  std::uint64_t seed = default_seed;
  bool stepwise = false;  ///< Play round by round, even if the broker has a fast path.

  /// Let a fast path leap over rounds. The expected regret is the same at every round, and the draws are other ones.
  bool leaps = false;

  /// Ask the broker's exact method, and play no run. The estimate is one point, and its standard error is the numerical
  /// error.
  bool computed = false;

  /// The user's units, if they are not 0 to 1 without ticks. With ticks the regret is against the best tick.
  std::shared_ptr<const Units> units = {};

  /// If there is one, it is played in place of `market`, which should be the first of its laws, if it has any.
  /// experiment_in() sets both.
  std::shared_ptr<const Setting> setting = {};

  /// Each price stands for so many rounds, which the broker is then shown as one batch. Past 1 there is no bound.
  Count hold = 1;

  [[nodiscard]] std::string market_name() const { return setting ? setting->name() : market.name(); }

  /// `setting`, or else `market` in every round.
  [[nodiscard]] std::shared_ptr<const Setting> played() const { return setting ? setting : iid_setting(market); }
};

/// An experiment in any setting, with the default runs and seed.
Experiment experiment_in(BrokerSpec broker, std::shared_ptr<const Setting> setting, Count horizon,
                         const Units& units = Units());

/// How the work is done. It never changes a result.
struct Execution {
  Count threads = 0;  ///< 0 means all cores.

  /// Called from any thread with the share of the work that has just been finished. The shares add up to 1.
  std::function<void(double share)> progress = {};
};

struct CurvePoint {
  Count round;
  double regret;                         ///< The mean over runs of the sum of losses so far.
  std::optional<double> standard_error;  ///< Absent for a single run.
};

struct Estimate {
  std::vector<CurvePoint> curve;  ///< At log-spaced rounds. The last point is the horizon.

  [[nodiscard]] double regret() const { return curve.back().regret; }
  [[nodiscard]] std::optional<double> standard_error() const { return curve.back().standard_error; }
};

/// The cores that this process may use.
Count available_threads();

/// Throws the InputError that simulate() would, without running anything.
void validate(const Experiment& experiment);

/// A rough guess, in rounds played one by one. Validates the experiment too.
double estimated_work(const Experiment& experiment);

/// A notice if the experiment has ticks, and valuations can lie between them.
std::optional<std::string> tick_notice(const Experiment& experiment);

/// The broker's proven bound, where its assumptions hold.
std::optional<double> regret_upper_bound(const Experiment& experiment);

/// Plays independent runs in parallel. The result is the same, to the bit, for any number of threads.
Estimate simulate(const Experiment& experiment, const Execution& execution = {});

}  // namespace brokerage
