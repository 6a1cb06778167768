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

/// The regularity, and no price yet.
Outcome described(const std::string& name, const Shape& shape) {
  std::string text = fmt::format("market       {}\nregularity   {}", printable(name), name_of(shape.regularity));
  if (shape.lipschitz) text += fmt::format(", M = {:.10g}", *shape.lipschitz);
  if (shape.log2_lipschitz) text += fmt::format(", log2 M = {:.10g}", *shape.log2_lipschitz);
  return {.json = {{"market", name},
                   {"regularity", name_of(shape.regularity)},
                   {"lipschitz", or_null(shape.lipschitz)},
                   {"log2_lipschitz", or_null(shape.log2_lipschitz)},
                   {"best_price", nullptr},
                   {"best_value", nullptr},
                   {"best_reward", nullptr},
                   {"reward", nullptr}},
          .text = text + "\n"};
}

Outcome described_law(const Market& market, const OpenedSetting& opened, const Arguments& arguments) {
  const auto units = opened.units();
  const double best = best_value(market, *units);
  Outcome outcome = described(market.name(), market.shape());
  outcome.json.update(
      {{"best_price", market.best_price()}, {"best_value", best}, {"best_reward", market.best_reward()}});
  outcome.text += fmt::format("best price   {:.15g}\n", market.best_price());
  if (opened.range)
    outcome.text += fmt::format("best value   {0} in the file's units, as in --at {0} or fixed-at:{0}\n", best);
  outcome.text += fmt::format("best reward  {:.15g}\n", market.best_reward());
  if (const auto price = asked_price(arguments, *units)) {
    const double reward = to_double(market.split({*price}).reward());
    const bool in_units = arguments.has("--at");
    outcome.json["reward"] = reward;
    outcome.text += fmt::format("reward       {:.15g} at the {} {}\n", reward, in_units ? "value" : "price",
                                arguments.text(in_units ? "--at" : "--price"));
  }
  return outcome;
}

Outcome described_setting(const OpenedSetting& opened, const Arguments& arguments) {
  Outcome outcome = described(opened.setting->name(), opened.setting->shape());
  outcome.text += "best price   not the same in every round; these are the laws that the rounds go through\n";
  for (const Market& law : opened.setting->laws()) {
    const Outcome part = described_law(law, opened, arguments);
    outcome.json["laws"].push_back(part.json);
    outcome.text += "\n" + part.text;
  }
  return outcome;
}

Outcome run_market(const Arguments& arguments) {
  const OpenedSetting opened = market_of(arguments, "spec");
  const Market* market = opened.setting->iid();
  Outcome outcome =
      market != nullptr ? described_law(*market, opened, arguments) : described_setting(opened, arguments);
  const auto& range = opened.range;
  outcome.json["range"] = range ? Json{range->low, range->high} : Json(nullptr);
  if (range)
    outcome.text += fmt::format("range        prices 0 and 1 are {} and {} in the file\n", range->low, range->high);
  return with_what_was_read(outcome, opened);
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
