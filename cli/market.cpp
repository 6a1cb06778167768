#include <fmt/format.h>

#include <brokerage/cli/command.hpp>
#include <brokerage/cli/file_options.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/settings/roles.hpp>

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

/// What the prices of a market earn.
struct Rewards {
  double best_price;
  double best_value;
  double best_reward;
  std::function<Rational(const Rational&)> at;
  double error = 0;  ///< Of the best reward.
};

Outcome with_rewards(Outcome outcome, const Rewards& rewards, const OpenedSetting& opened, const Arguments& arguments) {
  outcome.json.update(
      {{"best_price", rewards.best_price}, {"best_value", rewards.best_value}, {"best_reward", rewards.best_reward}});
  outcome.text += fmt::format("best price   {:.15g}\n", rewards.best_price);
  if (opened.range) {
    outcome.text +=
        fmt::format("best value   {0} in the file's units, as in --at {0} or fixed-at:{0}\n", rewards.best_value);
  }
  outcome.text += fmt::format("best reward  {:.15g}{}\n", rewards.best_reward,
                              rewards.error > 0 ? fmt::format(", within {:.2g} of the maximum", rewards.error) : "");
  if (const auto price = asked_price(arguments, *opened.units())) {
    const double reward = to_double(rewards.at(*price));
    const bool in_units = arguments.has("--at");
    outcome.json["reward"] = reward;
    outcome.text += fmt::format("reward       {:.15g} at the {} {}\n", reward, in_units ? "value" : "price",
                                arguments.text(in_units ? "--at" : "--price"));
  }
  return outcome;
}

Outcome described_law(const Market& market, const OpenedSetting& opened, const Arguments& arguments) {
  const Rewards rewards = {market.best_price(), best_value(market, *opened.units()), market.best_reward(),
                           [&](const Rational& price) { return market.split({price}).reward(); }};
  return with_rewards(described(market.name(), market.shape()), rewards, opened, arguments);
}

Outcome described_roles(const RolesMarket& market, const OpenedSetting& opened, const Arguments& arguments) {
  const Rewards rewards = {to_double(market.best_price()),
                           opened.units()->value_of(Price(ExactPrice{market.best_price()})),
                           to_double(market.best_reward()), [&](const Rational& price) { return market.reward(price); },
                           market.best_reward_error()};
  Outcome outcome =
      with_rewards(described(opened.setting->name(), opened.setting->shape()), rewards, opened, arguments);
  outcome.json["best_reward_error"] = rewards.error;
  return outcome;
}

Outcome described_setting(const OpenedSetting& opened, const Arguments& arguments) {
  if (const RolesMarket* roles = roles_of(*opened.setting)) return described_roles(*roles, opened, arguments);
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
