#include <fmt/format.h>

#include <brokerage/cli/command.hpp>
#include <brokerage/cli/file_options.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

Outcome run_market(const Arguments& arguments) {
  const OpenedMarket opened = market_of(arguments, "spec");
  const Market& market = opened.market;
  const Shape& shape = market.shape();
  std::optional<double> reward;
  if (arguments.has("--price")) {
    reward = to_double(market.split({parse_rational(arguments.text("--price"), "--price", 0, 1)}).reward());
  }

  std::string text =
      fmt::format("market       {}\nregularity   {}", printable(market.name()), name_of(shape.regularity));
  if (shape.lipschitz) text += fmt::format(", M = {:.10g}", *shape.lipschitz);
  if (shape.log2_lipschitz) text += fmt::format(", log2 M = {:.10g}", *shape.log2_lipschitz);
  text += fmt::format("\nbest price   {:.15g}\nbest reward  {:.15g}\n", market.best_price(), market.best_reward());
  if (reward) text += fmt::format("reward       {:.15g} at the price {}\n", *reward, arguments.text("--price"));
  if (const auto range = opened.range)
    text += fmt::format("range        prices 0 and 1 are {} and {} in the file\n", range->low, range->high);
  return with_what_was_read(
      {.json = {{"market", market.name()},
                {"regularity", name_of(shape.regularity)},
                {"lipschitz", or_null(shape.lipschitz)},
                {"log2_lipschitz", or_null(shape.log2_lipschitz)},
                {"best_price", market.best_price()},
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
                             {"--price", "P", "Also give the expected reward of this price"}}),
          run_market};
}

}  // namespace brokerage::cli
