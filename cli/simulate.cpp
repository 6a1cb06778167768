#include <fmt/format.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/cli/progress_bar.hpp>
#include <brokerage/sim/output/csv.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/trace.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

struct Simulated {
  Experiment experiment;
  Estimate estimate = {};
  std::optional<double> bound = regret_upper_bound(experiment);

  [[nodiscard]] std::optional<double> tick() const {
    const Ticks* ticks = experiment.units->ticks();
    return ticks != nullptr ? std::optional(to_double(ticks->step())) : std::nullopt;
  }

  [[nodiscard]] Json json() const {
    Json curve = Json::array();
    for (const auto& [round, regret, error] : estimate.curve) {
      curve.push_back({{"t", round}, {"regret", regret}, {"stderr", or_null(error)}});
    }
    return {{"broker", experiment.broker.name},
            {"market", experiment.market_name()},
            {"horizon", experiment.horizon},
            {"runs", experiment.runs},
            {"seed", experiment.seed},
            {"tick", or_null(tick())},
            {"hold", experiment.hold},
            {"regret", estimate.regret()},
            {"stderr", or_null(estimate.standard_error())},
            {"bound", or_null(bound)},
            {"bound_source", bound ? Json(experiment.broker.traits.bound_source) : Json(nullptr)},
            {"curve", curve}};
  }

  [[nodiscard]] std::string setting() const {
    return fmt::format("{}: T = {}, {}, seed {}{}{}", printable(experiment.market_name()), experiment.horizon,
                       counted(experiment.runs, "run"), experiment.seed,
                       tick() ? fmt::format(", against the best tick of {}", *tick()) : "",
                       experiment.hold > 1 ? fmt::format(", each price held for {} rounds", experiment.hold) : "");
  }

  [[nodiscard]] std::string bound_text() const {
    if (!bound) return "none for this broker on this market";
    const bool says_nothing = *bound > static_cast<double>(experiment.horizon);
    return fmt::format("{} ({})", says_nothing ? "above T, so it says nothing" : fmt::format("{:.6g}", *bound),
                       experiment.broker.traits.bound_source);
  }
};

std::string summary_of(const Simulated& one) {
  const auto error = one.estimate.standard_error();
  return fmt::format("{} on {}\nregret  {:.6g}{}\nbound   {}\n", one.experiment.broker.name, one.setting(),
                     one.estimate.regret(), error ? fmt::format(" (standard error {:.2g})", *error) : "",
                     one.bound_text());
}

std::string table_of(const std::vector<Simulated>& all) {
  std::string text =
      fmt::format("{}\n\n{:<15}{:>12}{:>16}  bound\n", all.front().setting(), "broker", "regret", "standard error");
  for (const auto& one : all) {
    const auto error = one.estimate.standard_error();
    text += fmt::format("{:<15}{:>12.6g}{:>16}  {}\n", one.experiment.broker.name, one.estimate.regret(),
                        error ? fmt::format("{:.2g}", *error) : "none", one.bound_text());
  }
  return text;
}

std::vector<std::filesystem::path> files_of(const OpenedSetting& opened) {
  std::vector<std::filesystem::path> files;
  for (const Market& market : opened.parts.markets) {
    if (is_file_market(market.name())) files.emplace_back(market.name().substr(market.name().find(':') + 1));
  }
  return files;
}

/// Plays the runs and writes their rows. Among several brokers a row starts with its own, and the first has the header.
Estimate simulate_into(AtomicFile& file, const Simulated& one, const std::vector<Simulated>& all,
                       const Execution& execution) {
  const auto write = [&](const std::string& broker, std::vector<CsvField> fields) {
    if (all.size() > 1) fields.insert(fields.begin(), broker);
    file.write(csv_line(fields));
  };
  const Trace trace = trace_runs(one.experiment, execution);
  if (&one == &all.front()) write("broker", {"run", "round", "price", "best_price", "loss"});
  for (const auto& [run, round, price, best_price, loss] : trace.rows)
    write(one.experiment.broker.name, {run, round, price, best_price, loss});
  return trace.estimate;
}

Outcome run_simulate(const Arguments& arguments) {
  const bool traced = arguments.has("--trace");
  RunOptions options = run_options_of(Front::simulation, arguments);
  if (traced && options.leap) throw InputError("--trace plays every round, so leave out --leap");
  if (traced && !arguments.has("--runs")) options.runs = default_traced_runs;
  options.stepwise = options.stepwise || traced;
  OpenedSetting opened = market_of(arguments);
  options.range = opened.range;
  std::vector<Simulated> all;
  for (const auto& name : arguments.values.at("--broker")) {
    const Experiment experiment = options.experiment(parse_broker(name), opened.setting, horizon_of(arguments));
    validate(experiment);
    all.push_back({experiment});
  }
  if (const auto notice = tick_notice(all.front().experiment)) opened.notices.push_back(*notice);
  std::optional<AtomicFile> trace;
  if (traced) trace.emplace(trace_path(arguments, files_of(opened)));
  Json brokers = Json::array();
  for (auto& one : all) {
    ProgressBar bar(all.size() == 1 ? "simulate" : one.experiment.broker.name);
    const Execution execution = {threads_of(arguments), bar.listener()};
    one.estimate = trace ? simulate_into(*trace, one, all, execution) : simulate(one.experiment, execution);
    brokers.push_back(one.json());
  }
  Json json = brokers.front();
  json["brokers"] = brokers;
  std::string text = all.size() == 1 ? summary_of(all.front()) : table_of(all);
  if (trace) {
    trace->commit();
    text += fmt::format("\nThese runs were played as with --stepwise, and written to {}\n",
                        printable(arguments.text("--trace")));
  }
  return with_what_was_read({.json = json, .text = text}, opened);
}

}  // namespace

Command simulate_command() {
  return {
      "simulate", "Estimate a broker's regret on a market from independent runs",
      "simulate --broker mbs --market beta:2,1 --horizon 1e5 --runs 200",
      with_file_options(with_run_options(
          Front::simulation,
          {{"--broker", "NAME", "A broker; repeat it to compare several. See `brokerage list`", Arity::at_least_one},
           market_option(),
           horizon_option(),
           threads_option(),
           {"--trace", "FILE",
            fmt::format("Play as with --stepwise, by default {} runs, and write their prices and losses as CSV",
                        default_traced_runs)}})),
      run_simulate};
}

}  // namespace brokerage::cli
