#include <fmt/format.h>

#include <brokerage/cli/options.hpp>
#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/four_atoms.hpp>
#include <brokerage/lowerbounds/randomized_search.hpp>
#include <brokerage/lowerbounds/search_game.hpp>
#include <brokerage/sim/needle.hpp>
#include <brokerage/sim/registry.hpp>

namespace brokerage::cli {
namespace {

Outcome run_tilt(const Arguments& arguments) {
  const Count horizon = horizon_of(arguments);
  const double regret = tilt_bayes_regret(horizon).value;
  const double revealed = tilt_bayes_regret_with_coins_revealed(horizon).value;
  return {{{"horizon", horizon}, {"regret", regret}, {"regret_revealed_coins", revealed}},
          fmt::format("On some tilt, every broker has regret at least {:.10g} at T = {}.\n"
                      "With every coin revealed, as in the paper's proof: {:.10g}\n",
                      regret, horizon, revealed)};
}

Outcome run_four_atoms(const Arguments& arguments) {
  const double epsilon =
      to_double(parse_rational(arguments.text("--epsilon"), "--epsilon", fraction(-1, 4), fraction(1, 4)));
  const Count horizon = arguments.count("--horizon", {1, four_atoms_max_horizon});
  const double regret = four_atoms_bayes_regret(epsilon, horizon);
  return {{{"epsilon", epsilon}, {"horizon", horizon}, {"regret", regret}},
          fmt::format("On four-atoms:{0} or four-atoms:-{0}, every broker has regret at least {1:.10g} at T = {2}.\n",
                      std::abs(epsilon), regret, horizon)};
}

Outcome run_search_game(const Arguments& arguments) {
  const Count cells = arguments.count("--cells", {1, max_search_cells});
  const Rational misses = solve_search_game(cells).misses;
  return {{{"cells", cells},
           {"randomized_misses", to_double(misses)},
           {"randomized_misses_exact", misses.str()},
           {"deterministic_misses", deterministic_misses(cells)}},
          fmt::format("Misses in the worst case, on {} cells\nbest deterministic player  {}\nbest randomised player    "
                      " {:.10g} = {}\n",
                      cells, deterministic_misses(cells), to_double(misses), misses.str())};
}

Outcome run_needle(const Arguments& arguments) {
  const BrokerSpec broker = parse_broker(arguments.text("--broker"));
  NeedleRequest request = {.horizon = arguments.count("--horizon", {1, needle_max_horizon}),
                           .seed = seed_of(arguments)};
  if (arguments.has("--depth")) request.depth = arguments.count("--depth", {0, deepest_needle(broker)});
  const NeedleResult needle = needle_against(broker, request);
  const bool capped = !request.depth && needle.depth < request.horizon;
  return {
      {{"broker", broker.name},
       {"horizon", request.horizon},
       {"seed", request.seed},
       {"depth", needle.depth},
       {"depth_capped", capped},
       {"market", needle.market},
       {"misses", needle.misses},
       {"regret", needle.regret}},
      fmt::format("market  {}\ndepth   {}{}\nmisses  {} of {} rounds\nregret  {:.10g}\n", needle.market, needle.depth,
                  capped ? fmt::format(", less than T: the deepest needle that {} can play", broker.name) : "",
                  needle.misses, request.horizon, needle.regret)};
}

}  // namespace

Command lower_bound_command() {
  return {"lower-bound",
          "Compute one of the constructions behind the lower bounds",
          "lower-bound search-game --cells 16",
          {},
          nullptr,
          {{"tilt",
            "Theorem 2: the Bayes regret on the tilts",
            "lower-bound tilt --horizon 1000",
            {horizon_option()},
            run_tilt},
           {"four-atoms",
            "Theorem 5: the Bayes regret on four atoms, when the sign of epsilon is unknown",
            "lower-bound four-atoms --epsilon 1/32 --horizon 1024",
            {{"--epsilon", "E", "From -1/4 to 1/4", Arity::required}, horizon_option()},
            run_four_atoms},
           {"search-game",
            "Theorem 4: the value of the search game",
            "lower-bound search-game --cells 16",
            {{"--cells", "N", fmt::format("The number of cells, up to {}", max_search_cells), Arity::required}},
            run_search_game},
           {"needle",
            "Theorem 7: build the needle on which a 2-bit broker loses",
            "lower-bound needle --broker mbs --horizon 100",
            {broker_option(),
             horizon_option(),
             {"--depth", "N", "The needle is 2^-N wide (default: T, or the most that the broker resolves)"},
             seed_option()},
            run_needle}}};
}

}  // namespace brokerage::cli
