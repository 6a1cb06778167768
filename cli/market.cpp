#include <fmt/format.h>

#include <brokerage/cli/command.hpp>
#include <brokerage/cli/file_options.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

/// As a share of the range.
std::optional<Rational> asked_price(const Arguments& arguments, const Units& units) {
  if (arguments.has("--price") && arguments.has("--at")) throw InputError("--price and --at exclude each other");
  if (arguments.has("--at")) return units.exact_share_of(parse_rational(arguments.text("--at"), "--at"), "--at");
  if (arguments.has("--price")) return parse_rational(arguments.text("--price"), "--price", 0, 1);
  return std::nullopt;
}

Outcome run_market(const Arguments& arguments) {
  const OpenedMarket opened = market_of(arguments, "spec");
  const Market& market = opened.market;
  const Shape& shape = market.shape();
  const auto units = opened.units();
  const auto price = asked_price(arguments, *units);
  const auto reward = price ? std::optional(to_double(market.split({*price}).reward())) : std::nullopt;
  const double best = best_value(market, *units);

  std::string text =
      fmt::format("market       {}\nregularity   {}", printable(market.name()), name_of(shape.regularity));
  if (shape.lipschitz) text += fmt::format(", M = {:.10g}", *shape.lipschitz);
  if (shape.log2_lipschitz) text += fmt::format(", log2 M = {:.10g}", *shape.log2_lipschitz);
  text += fmt::format("\nbest price   {:.15g}\n", market.best_price());
  if (opened.range) text += fmt::format("best value   {0} in the file's units, as in --at {0} or fixed-at:{0}\n", best);
  text += fmt::format("best reward  {:.15g}\n", market.best_reward());
  if (reward) {
    const bool in_units = arguments.has("--at");
    text += fmt::format("reward       {:.15g} at the {} {}\n", *reward, in_units ? "value" : "price",
                        arguments.text(in_units ? "--at" : "--price"));
  }
  if (const auto range = opened.range)
    text += fmt::format("range        prices 0 and 1 are {} and {} in the file\n", range->low, range->high);
  return with_what_was_read(
      {.json = {{"market", market.name()},
                {"regularity", name_of(shape.regularity)},
                {"lipschitz", or_null(shape.lipschitz)},
                {"log2_lipschitz", or_null(shape.log2_lipschitz)},
                {"best_price", market.best_price()},
                {"best_value", best},
                {"best_reward", market.best_reward()},
                {"reward", or_null(reward)},
                {"range", opened.range ? Json{opened.range->low, opened.range->high} : Json(nullptr)}},
       .text = text},
      opened);
}

}  // namespace

Command market_command() {
  return {"market", "Describe a market: its regularity, its best price, and the chance of a trade at a price",
          "market four-atoms:1/8 --price 1/3",
          with_file_options({{"spec", "SPEC", "A market; see `brokerage list`", Arity::required},
                             {"--price", "P", "Also give the expected reward of this price, as a share of the range"},
                             {"--at", "VALUE", "The same for a price in the units of a file"}}),
          run_market};
}

}  // namespace brokerage::cli
