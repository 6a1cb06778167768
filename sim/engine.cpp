#include <cmath>

#include <fmt/format.h>
#include <tbb/blocked_range.h>
#include <tbb/parallel_reduce.h>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/engine/detail/run_plan.hpp>
#include <brokerage/sim/engine/threads.hpp>
#include <brokerage/sim/exact.hpp>
#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/markets/on_ticks.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// The mean and the sum of squared deviations at each checkpoint, merged by the formula of Chan, Golub and LeVeque.
/// Equal runs give a variance of exactly 0.
struct Moments {
  double runs = 0;
  std::vector<double> mean;
  std::vector<double> squares;

  static Moments of(const std::vector<double>& curve) { return {1, curve, std::vector<double>(curve.size())}; }

  void merge(const Moments& other) {
    if (runs == 0) {
      *this = other;
      return;
    }
    const double share = other.runs / (runs + other.runs);
    for (std::size_t i = 0; i < other.mean.size(); ++i) {
      const double gap = other.mean[i] - mean[i];
      mean[i] += gap * share;
      squares[i] += other.squares[i] + gap * gap * runs * share;
    }
    runs += other.runs;
  }
};

}  // namespace

Experiment experiment_in(BrokerSpec broker, std::shared_ptr<const Setting> setting, Count horizon, const Units& units) {
  const std::vector<Market> laws = setting->laws();
  return {.broker = std::move(broker),
          .market = laws.empty() ? Market("uniform", uniform(0, 1)) : laws.front(),
          .horizon = horizon,
          .units = std::make_shared<const Units>(units),
          .setting = setting->iid() != nullptr ? nullptr : std::move(setting)};
}

Count available_threads() { return threads_granted(0); }

void validate(const Experiment& experiment) { estimated_work(experiment); }

double estimated_work(const Experiment& experiment) {
  if (experiment.computed) return 1e6;
  return RunPlan(experiment).path.work * static_cast<double>(experiment.runs);
}

std::optional<std::string> tick_notice(const Experiment& experiment) {
  const Units units = terms_of(experiment).units;
  if (units.ticks() == nullptr) return std::nullopt;
  for (const Market& law : experiment.played()->laws()) {
    if (const double mass = mass_off_ticks(law, *units.ticks()); mass > 0) {
      return fmt::format(
          "{:.3g}% of the valuations of {} are not on a tick of {}, so rounding a price down can lose a trade",
          100 * mass, quote(law.name()), to_double(units.ticks()->step()));
    }
  }
  return std::nullopt;
}

std::optional<double> regret_upper_bound(const Experiment& experiment) {
  if (experiment.hold > 1) return std::nullopt;
  if (const auto bound = experiment.broker.traits.bound_in_setting)
    return bound(*experiment.played(), terms_of(experiment).ticks(), experiment.horizon);
  const auto bound = experiment.broker.traits.regret_upper_bound;
  const Market* market = papers_market(experiment);
  return bound != nullptr && market != nullptr ? bound(market->shape(), experiment.horizon) : std::nullopt;
}

Estimate simulate(const Experiment& experiment, const Execution& execution) {
  if (experiment.computed) {
    const Market* market = papers_market(experiment);
    if (market == nullptr || experiment.hold != 1)
      throw InputError(
          "a regret can be computed only on one law, without ticks or a held price; use `brokerage simulate`");
    const auto [regret, error] =
        exact_regret(fitted_to(experiment.broker, terms_of(experiment).units), *market, experiment.horizon);
    if (execution.progress) execution.progress(1);
    return {{{experiment.horizon, regret, error}}};
  }
  return mean_of_runs(RunPlan(experiment).path, experiment.horizon, experiment.runs, experiment.seed, execution);
}

Estimate mean_of_runs(const Path& path, Count horizon, Count runs, std::uint64_t seed, const Execution& execution) {
  const auto checkpoints = log_spaced_rounds(horizon);
  const double all_rounds = static_cast<double>(horizon) * static_cast<double>(runs);
  Ledger::Listener listener;
  if (execution.progress)
    listener = [&](Count rounds) { execution.progress(static_cast<double>(rounds) / all_rounds); };

  const auto play_runs = [&, stop = StopScope::current()](const tbb::blocked_range<Count>& some, Moments moments) {
    const StopScope scope(stop);
    for (Count run = some.begin(); run != some.end(); ++run) {
      Ledger ledger(checkpoints, listener);
      path.play({seed, static_cast<std::uint64_t>(run)}, ledger);
      moments.merge(Moments::of(ledger.curve()));
    }
    return moments;
  };
  const auto merge = [](Moments left, const Moments& right) {
    left.merge(right);
    return left;
  };
  // The tree of partial sums is fixed by the range and its grain, whichever thread computes which part.
  const tbb::blocked_range<Count> all(0, runs, 1 + runs / 4096);
  const Moments total = on_threads(execution.threads, [&] {
    // A context of its own: if another experiment fails meanwhile, this one must not be cut short and pass for whole.
    tbb::task_group_context uncancelled(tbb::task_group_context::isolated);
    return tbb::parallel_deterministic_reduce(all, Moments{}, play_runs, merge, uncancelled);
  });

  Estimate estimate;
  for (std::size_t i = 0; i < checkpoints.size(); ++i) {
    CurvePoint point = {checkpoints[i], total.mean[i], std::nullopt};
    if (runs > 1) point.standard_error = std::sqrt(total.squares[i] / (total.runs - 1) / total.runs);
    estimate.curve.push_back(point);
  }
  return estimate;
}

}  // namespace brokerage
