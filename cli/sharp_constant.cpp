#include <fmt/format.h>

#include <brokerage/cli/options.hpp>
#include <brokerage/lowerbounds/wide_tilts.hpp>
#include <brokerage/theory/exact/fem_envelope.hpp>

namespace brokerage::cli {
namespace {

Outcome run_sharp_constant(const Arguments& arguments) {
  const Count horizon = arguments.count("--horizon", {1, WideTilts::max_horizon});
  const WideTilts family = {
      to_double(parse_rational(arguments.text("--tails"), "--tails", shortest_decimal(WideTilts::least_tails),
                               shortest_decimal(WideTilts::most_tails)))};
  const auto t = static_cast<double>(horizon);
  const double upper = fem_envelope(horizon).value;
  const double lower = family.bayes_regret(horizon).value;
  const double upper_slope = t * fem_envelope_term(t - 1);
  const double lower_slope = t * family.bayes_loss(t - 1);
  return {{{"horizon", horizon},
           {"tails", family.tails},
           {"fem_envelope", upper},
           {"upper_slope", upper_slope},
           {"bayes_regret", lower},
           {"lower_slope", lower_slope}},
          fmt::format("T = {:<38}{:>10}{:>15}\n{:<42}{:>10.7g}{:>15.4g}\n{:<42}{:>10.7g}{:>15.4g}\n", horizon, "regret",
                      "slope in ln T", "fem on any continuous cdf, at most", upper, upper_slope,
                      "any broker on some wide tilt, at least", lower, lower_slope)};
}

}  // namespace

Command sharp_constant_command() {
  return {"sharp-constant",
          "Compute our upper and lower bounds under full feedback, whose slopes in ln T meet at 1/4",
          "sharp-constant --horizon 1e6",
          {horizon_option(),
           {"--tails", "W", "The total width of the lower bound's two tails", Arity::optional,
            fmt::format("{}", WideTilts().tails)}},
          run_sharp_constant};
}

}  // namespace brokerage::cli
