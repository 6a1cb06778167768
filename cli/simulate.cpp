#include <fmt/format.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/cli/progress_bar.hpp>
#include <brokerage/sim/registry.hpp>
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
            {"regret", estimate.regret()},
            {"stderr", or_null(estimate.standard_error())},
            {"bound", or_null(bound)},
            {"bound_source", bound ? Json(experiment.broker.traits.bound_source) : Json(nullptr)},
            {"curve", curve}};
  }

  [[nodiscard]] std::string setting() const {
    return fmt::format("{}: T = {}, {}, seed {}{}", printable(experiment.market_name()), experiment.horizon,
                       counted(experiment.runs, "run"), experiment.seed,
                       tick() ? fmt::format(", against the best tick of {}", *tick()) : "");
  }

  [[nodiscard]] std::string bound_text() const {
    return bound ? fmt::format("{:.6g} ({})", *bound, experiment.broker.traits.bound_source)
                 : "none for this broker on this market";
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

Outcome run_simulate(const Arguments& arguments) {
  OpenedSetting opened = market_of(arguments);
  std::vector<Simulated> all;
  for (const auto& name : arguments.values.at("--broker")) {
    Experiment experiment = opened.experiment(parse_broker(name), horizon_of(arguments), tick_of(arguments));
    experiment.runs = arguments.count("--runs", {1, max_runs});
    experiment.seed = seed_of(arguments);
    experiment.stepwise = arguments.has("--stepwise");
    experiment.leaps = arguments.has("--leap");
    validate(experiment);
    all.push_back({experiment});
  }
  if (const auto notice = tick_notice(all.front().experiment)) opened.notices.push_back(*notice);
  Json brokers = Json::array();
  for (auto& one : all) {
    ProgressBar bar(all.size() == 1 ? "simulate" : one.experiment.broker.name);
    one.estimate = simulate(one.experiment, {threads_of(arguments), bar.listener()});
    brokers.push_back(one.json());
  }
  Json json = brokers.front();
  json["brokers"] = brokers;
  return with_what_was_read({.json = json, .text = all.size() == 1 ? summary_of(all.front()) : table_of(all)}, opened);
}

}  // namespace

Command simulate_command() {
  return {
      "simulate", "Estimate a broker's regret on a market from independent runs",
      "simulate --broker mbs --market beta:2,1 --horizon 1e5 --runs 200",
      with_file_options(
          {{"--broker", "NAME", "A broker; repeat it to compare several. See `brokerage list`", Arity::at_least_one},
           market_option(),
           horizon_option(),
           {"--runs", "R", "The number of independent runs", Arity::optional, std::to_string(default_runs)},
           seed_option(),
           tick_option(),
           threads_option(),
           {"--stepwise", "", "Play round by round, without the fast path", Arity::flag},
           {"--leap", "", "Leap over rounds: the same expected regret much sooner, from other draws", Arity::flag}}),
      run_simulate};
}

}  // namespace brokerage::cli
