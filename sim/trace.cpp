#include <utility>

#include <fmt/format.h>

#include <brokerage/sim/engine/detail/runs.hpp>
#include <brokerage/sim/engine/setting_path.hpp>
#include <brokerage/sim/engine/stepwise.hpp>
#include <brokerage/sim/trace.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/settings/law_rounds.hpp>
#include <brokerage/theory/settings/shifted_law.hpp>

namespace brokerage {
namespace {

/// The stage of a scale-free broker, which sees the market stretched over [0, 1] once it has posted its first price.
struct ZoomedStage {
  Stage stage;
  double low;  ///< Of the market's support.
  double width;
};

std::optional<ZoomedStage> zoomed_stage(const BrokerSpec& broker, const Experiment& experiment) {
  const Market* market = papers_market(experiment);
  if (market == nullptr) return std::nullopt;
  const Stage stage = set_stage(broker, *market, experiment.horizon);
  if (&stage.market.segments() == &market->segments()) return std::nullopt;
  const auto [low, high] = support_of(*market);
  return ZoomedStage{stage, to_double(low), to_double(high - low)};
}

/// What the runs of one trace share.
struct TracePlan {
  Count horizon;
  Count stride;  ///< The rounds of a row.
  Units units;
  std::optional<ZoomedStage> zoom;

  [[nodiscard]] double value_of(const Price& price) const {
    if (const Ticks* ticks = units.ticks()) return ticks->value(ticks->at_or_below(price));
    return units.low() == 0 && units.high() == 1 ? price.value() : units.value_of(price);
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
    const auto& zoom = plan_->zoom;
    RoundQuote quote = rounds_->quote(price);
    if (zoom && round_ == 1) quote.loss = zoom->stage.opening.quote(price).loss;
    loss_ += quote.loss;
    if (round_ == row_end_) {
      const Price posted = zoom && round_ > 1 ? Price(zoom->low + zoom->width * price.value()) : price;
      *row_++ = {run_, round_, plan_->value_of(posted), plan_->value_of(best_price()), std::exchange(loss_, 0)};
      row_end_ = std::min(round_ + plan_->stride, plan_->horizon);
    }
    return quote;
  }

  Valuations valuations(double u, double v) override { return rounds_->valuations(u, v); }

  [[nodiscard]] Price best_price() const override {
    return plan_->zoom ? Price(plan_->zoom->stage.opening.best_price()) : rounds_->best_price();
  }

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
  Path path = validated_path(experiment);
  const Count horizon = experiment.horizon;
  const Count stride = (horizon - 1) / max_rows_of_a_run + 1;
  const Count length = (horizon - 1) / stride + 1;
  if (experiment.runs * length > max_trace_rows) {
    throw InputError(fmt::format("a trace of {} runs would have {} rows, and the most is {}; ask for at most {} runs",
                                 experiment.runs, experiment.runs * length, max_trace_rows, max_trace_rows / length));
  }
  const Units units = units_of(experiment);
  const BrokerSpec broker = fitted_to(experiment.broker, units, experiment.played()->rule());
  const TracePlan plan = {horizon, stride, units, zoomed_stage(broker, experiment)};
  const auto setting = plan.zoom ? iid_setting(plan.zoom->stage.market) : experiment.played();

  std::vector<TraceRow> rows(experiment.runs * length);
  path.play = [&](RunKey key, Ledger& ledger) {
    const auto run = static_cast<Count>(key.run);
    RandomStream own(key, Channel::setting);
    TracedRounds rounds(plan, setting->start({horizon, units.ticks(), own}), run + 1,
                        std::span(rows).subspan(run * length, length));
    play_rounds(broker, *setting, units.ticks(), rounds, key, ledger);
  };
  Estimate estimate = mean_of_runs(path, experiment, execution);
  return {std::move(estimate), std::move(rows)};
}

RunRegrets simulate_each(const Experiment& experiment, const Execution& execution) {
  const Path path = validated_path(experiment);
  std::vector<double> regrets(experiment.runs);
  const auto play = [&](RunKey key, Ledger& ledger) {
    path.play(key, ledger);
    regrets[key.run] = ledger.curve().back();
  };
  Estimate estimate = mean_of_runs({play, path.work}, experiment, execution);
  return {std::move(estimate), std::move(regrets)};
}

}  // namespace brokerage
