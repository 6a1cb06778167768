#include <fmt/core.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/cli/progress_bar.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/text.hpp>

namespace brokerage::cli {
namespace {

Outcome run_simulate(const Arguments& arguments) {
  const OpenedMarket opened = market_of(arguments);
  const Experiment experiment = {
      parse_broker(arguments.text("--broker")), opened.market,      horizon_of(arguments),
      arguments.count("--runs", {1, max_runs}), seed_of(arguments), arguments.has("--stepwise")};
  ProgressBar bar("simulate");
  const Estimate estimate = simulate(experiment, {threads_of(arguments), bar.listener()});
  const auto bound = regret_upper_bound(experiment);

  Json curve = Json::array();
  for (const auto& [round, regret, error] : estimate.curve) {
    curve.push_back({{"t", round}, {"regret", regret}, {"stderr", or_null(error)}});
  }
  std::string text =
      fmt::format("{} on {}: T = {}, {}, seed {}\nregret  {:.6g}", experiment.broker.name, experiment.market.name(),
                  experiment.horizon, counted(experiment.runs, "run"), experiment.seed, estimate.regret());
  if (const auto error = estimate.standard_error()) text += fmt::format(" (standard error {:.2g})", *error);
  const std::string& source = experiment.broker.traits.bound_source;
  text += bound ? fmt::format("\nbound   {:.6g} ({})\n", *bound, source)
                : "\nbound   none for this broker on this market\n";
  return {.json = {{"broker", experiment.broker.name},
                   {"market", experiment.market.name()},
                   {"horizon", experiment.horizon},
                   {"runs", experiment.runs},
                   {"seed", experiment.seed},
                   {"regret", estimate.regret()},
                   {"stderr", or_null(estimate.standard_error())},
                   {"bound", or_null(bound)},
                   {"bound_source", bound ? Json(source) : Json(nullptr)},
                   {"curve", curve}},
          .text = text,
          .notices = opened.notices};
}

}  // namespace

Command simulate_command() {
  return {"simulate", "Estimate a broker's regret on a market from independent runs",
          "simulate --broker mbs --market beta:2,1 --horizon 1e5 --runs 200",
          with_file_options(
              {broker_option(),
               market_option(),
               horizon_option(),
               {"--runs", "R", "The number of independent runs", Arity::optional, std::to_string(default_runs)},
               seed_option(),
               threads_option(),
               {"--stepwise", "", "Play round by round, without the fast path", Arity::flag}}),
          run_simulate};
}

}  // namespace brokerage::cli
