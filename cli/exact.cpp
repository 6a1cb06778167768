#include <fmt/format.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/cli/progress_bar.hpp>
#include <brokerage/sim/exact.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/progress.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

Outcome run_exact(const Arguments& arguments) {
  const BrokerSpec broker = parse_broker(arguments.text("--broker"));
  const OpenedSetting opened = market_of(arguments);
  const Market& market = single_law_of(*opened.setting);
  const Count horizon = horizon_of(arguments);
  ProgressBar bar("exact");
  const ProgressScope progress(bar.listener());
  const auto [regret, error] = exact_regret(fitted_to(broker, *opened.units()), market, horizon);
  return with_what_was_read({.json = {{"broker", broker.name},
                                      {"market", market.name()},
                                      {"horizon", horizon},
                                      {"regret", regret},
                                      {"error", error}},
                             .text = fmt::format("{} on {}: T = {}\nregret  {:.10g} (numerical error {:.1g})\n",
                                                 broker.name, printable(market.name()), horizon, regret, error)},
                            opened);
}

}  // namespace

Command exact_command() {
  return {
      "exact",
      "Compute a regret without sampling: fem on a continuous cdf, mbs and bracket on any market, fepsi on a few atoms",
      "exact --broker fepsi-printed --market atoms:0=2/5,1=3/5 --horizon 1e4",
      with_file_options({broker_option(), market_option(), horizon_option()}), run_exact};
}

}  // namespace brokerage::cli
