#include <fmt/format.h>

#include <brokerage/cli/command.hpp>
#include <brokerage/cli/file_options.hpp>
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

Outcome described_rewards(const Setting& setting, const OpenedSetting& opened, const Arguments& arguments) {
  const auto [best_price, best_reward, error, reward_at] = setting.rewards().value();
  const double best_value = opened.units()->value_of(best_price);
  Outcome outcome = described(setting.name(), setting.shape());
  outcome.json.update({{"best_price", best_price.value()}, {"best_value", best_value}, {"best_reward", best_reward}});
  if (error) outcome.json["best_reward_error"] = *error;
  outcome.text += fmt::format("best price   {:.15g}\n", best_price.value());
  if (opened.range)
    outcome.text += fmt::format("best value   {0} in the file's units, as in --at {0} or fixed-at:{0}\n", best_value);
  outcome.text += fmt::format("best reward  {:.15g}{}\n", best_reward,
                              error && *error > 0 ? fmt::format(", within {:.2g} of the maximum", *error) : "");
  if (const auto price = asked_price(arguments, *opened.units())) {
    const double reward = reward_at(Price(ExactPrice{*price}));
    const bool in_units = arguments.has("--at");
    outcome.json["reward"] = reward;
    outcome.text += fmt::format("reward       {:.15g} at the {} {}\n", reward, in_units ? "value" : "price",
                                arguments.text(in_units ? "--at" : "--price"));
  }
  return outcome;
}

Outcome described_laws(const OpenedSetting& opened, const Arguments& arguments) {
  Outcome outcome = described(opened.setting->name(), opened.setting->shape());
  const Count features = opened.setting->features();
  outcome.json["features"] = features;
  if (features > 0) {
    outcome.text += fmt::format("features     {}, each from 0 to 1\n", features);
    outcome.text += "best price   moves with the features; these are the laws with the lowest and highest valuations\n";
  } else {
    outcome.text += "best price   not the same in every round; these are the laws that the rounds go through\n";
  }
  for (const Market& law : opened.setting->laws()) {
    const Outcome part = described_rewards(*iid_setting(law), opened, arguments);
    outcome.json["laws"].push_back(part.json);
    outcome.text += "\n" + part.text;
  }
  return outcome;
}

Outcome run_market(const Arguments& arguments) {
  const OpenedSetting opened = market_of(arguments, "spec");
  Outcome outcome = opened.setting->rewards() ? described_rewards(*opened.setting, opened, arguments)
                                              : described_laws(opened, arguments);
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
