#include <utility>

#include <fmt/format.h>

#include <brokerage/sim/engine/detail/round_loop.hpp>
#include <brokerage/sim/engine/detail/run_plan.hpp>
#include <brokerage/sim/trace.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/settings/shifted_law.hpp>

namespace brokerage {
namespace {

/// A scale-free broker sees the market stretched over [0, 1], once it has posted its first price.
struct StageZoom {
  double low;  ///< Of the market's support.
  double width;
  Count opening_rounds;
};

std::optional<StageZoom> zoom_of(const std::optional<Stage>& stage) {
  if (!stage || &stage->market.segments() == &stage->opening.segments()) return std::nullopt;
  const auto [low, high] = support_of(stage->opening);
  return StageZoom{to_double(low), to_double(high - low), stage->opening_rounds};
}

/// What the runs of one trace share.
struct TracePlan {
  TradingTerms terms;
  Count horizon;
  Count stride;  ///< The rounds of a row.
  std::optional<StageZoom> zoom;

  [[nodiscard]] double value_of(const Price& price) const {
    const bool is_a_share = terms.ticks() == nullptr && terms.units.low() == 0 && terms.units.high() == 1;
    return is_a_share ? price.value() : terms.value_of(price);
  }
};

/// Stands between the engine and the rounds of one run, and fills in that run's rows.
class TracedRounds final : public Rounds {
 public:
  TracedRounds(const TracePlan& plan, std::unique_ptr<Rounds> rounds, Count run, std::span<TraceRow> rows)
      : plan_(&plan), rounds_(std::move(rounds)), run_(run), row_(rows.begin()), row_end_(plan.stride) {}

  std::span<const double> begin(Count round) override {
    round_ = round + 1;
    return rounds_->begin(round);
  }

  RoundQuote quote(const Price& price) override {
    const RoundQuote quote = rounds_->quote(price);
    loss_ += quote.loss;
    if (round_ == row_end_) {
      const auto& zoom = plan_->zoom;
      const Price posted =
          zoom && round_ > zoom->opening_rounds ? Price(zoom->low + zoom->width * price.value()) : price;
      *row_++ = {run_, round_, plan_->value_of(posted), plan_->value_of(best_price()), std::exchange(loss_, 0)};
      row_end_ = std::min(round_ + plan_->stride, plan_->horizon);
    }
    return quote;
  }

  Valuations valuations(double u, double v) override { return rounds_->valuations(u, v); }
  [[nodiscard]] Price best_price() const override { return rounds_->best_price(); }

 private:
  const TracePlan* plan_;
  std::unique_ptr<Rounds> rounds_;
  Count run_;
  std::span<TraceRow>::iterator row_;
  Count row_end_;
  Count round_ = 0;
  double loss_ = 0;
};

}  // namespace

Trace trace_runs(Experiment experiment, const Execution& execution) {
  experiment.stepwise = true;
  const RunPlan runs(experiment);
  const Count horizon = experiment.horizon;
  const Count stride = (horizon - 1) / max_rows_of_a_run + 1;
  const Count length = (horizon - 1) / stride + 1;
  if (experiment.runs * length > max_trace_rows) {
    throw InputError(fmt::format("a trace of {} runs would have {} rows, and the most is {}; ask for at most {} runs",
                                 experiment.runs, experiment.runs * length, max_trace_rows, max_trace_rows / length));
  }
  const TracePlan plan = {runs.terms, horizon, stride, zoom_of(runs.stage)};
  std::vector<TraceRow> rows(experiment.runs * length);
  const auto play = [&](RunKey key, Ledger& ledger) {
    const auto run = static_cast<Count>(key.run);
    RandomStream own(key, Channel::setting);
    auto played = plan.zoom ? std::make_unique<StageRounds>(*runs.stage)
                            : runs.setting->start({horizon, runs.terms.ticks(), own});
    TracedRounds traced(plan, std::move(played), run + 1, std::span(rows).subspan(run * length, length));
    play_each_round<Rounds>(runs.broker, runs.terms, traced, key, ledger);
  };
  Estimate estimate = mean_of_runs({play, runs.path.work}, horizon, experiment.runs, experiment.seed, execution);
  return {std::move(estimate), std::move(rows)};
}

RunRegrets simulate_each(const Experiment& experiment, const Execution& execution) {
  const Path path = RunPlan(experiment).path;
  std::vector<double> regrets(experiment.runs);
  const auto play = [&](RunKey key, Ledger& ledger) {
    path.play(key, ledger);
    regrets[key.run] = ledger.curve().back();
  };
  Estimate estimate = mean_of_runs({play, path.work}, experiment.horizon, experiment.runs, experiment.seed, execution);
  return {std::move(estimate), std::move(regrets)};
}

}  // namespace brokerage
