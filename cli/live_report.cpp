#include <algorithm>

#include <fmt/format.h>

#include <brokerage/cli/live_report.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/feedback.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

constexpr Count rounds_of_late = 100;

/// Of the rounds from `first` up to `end`.
struct TradeCount {
  Count rounds = 0;
  Count trades = 0;

  TradeCount(const LiveLedger& ledger, Count first, Count end) : rounds(end - first) {
    for (Count round = first; round < end; ++round) trades += static_cast<Count>(ledger.traded(ledger.at(round)));
  }

  [[nodiscard]] Json json() const {
    const Json share = rounds > 0 ? Json(static_cast<double>(trades) / static_cast<double>(rounds)) : Json(nullptr);
    return {{"rounds", rounds}, {"trades", trades}, {"share", share}};
  }
};

std::string percent_text(const Json& share) {
  return share.is_null() ? "none" : fmt::format("{:.1f}%", 100 * share.get<double>());
}

std::string trades_text(const Json& counted_rounds) {
  const auto rounds = counted_rounds["rounds"].get<Count>();
  if (rounds == 0) return "no rounds";
  return fmt::format("{} in {}, or {}", counted(counted_rounds["trades"].get<Count>(), "trade"),
                     counted(rounds, "round"), percent_text(counted_rounds["share"]));
}

std::string answers_in_words(const LiveLedger& ledger, const LiveRound& round) {
  const bool has_roles = ledger.terms().rule == TradeRule::fixed_roles;
  const auto [first, second] = has_roles ? by_role(ledger, round.feedback) : round.feedback;
  const auto accepted = [](bool yes) { return yes ? "accepted" : "refused"; };
  if (has_roles && ledger.broker().has_full_feedback()) {
    const Units& units = ledger.terms().units;
    const auto [seller, buyer] = with_buyer_reversed(
        bits_under(TradeRule::fixed_roles, round.price, units.snapped(first), units.snapped(second)));
    return fmt::format("the seller, at {}, {}, and the buyer, at {}, {}", first, accepted(seller), second,
                       accepted(buyer));
  }
  if (has_roles) return fmt::format("the seller {}, and the buyer {}", accepted(first != 0), accepted(second != 0));
  if (ledger.broker().has_full_feedback()) return fmt::format("the valuations were {} and {}", first, second);
  if (first == second) return first != 0 ? "both would sell" : "neither would sell";
  return first != 0 ? "the first would sell, and the second not" : "the second would sell, and the first not";
}

const char* what_it_takes(const BrokerSpec& broker, bool has_roles) {
  if (broker.has_full_feedback()) return has_roles ? "the valuations of a seller and a buyer" : "the two valuations";
  return has_roles ? "two answers: does the --seller accept the price, and does the --buyer?"
                   : "two answers: is each valuation at most the price?";
}

std::string settings_into(Json& json, const LiveLedger& ledger) {
  const BrokerSpec& broker = ledger.broker();
  const auto& [range, tick, horizon, seed, rule, features, clip] = ledger.settings();
  const bool has_roles = rule == TradeRule::fixed_roles;
  json.update({{"broker", broker.name},
               {"feedback", broker.has_full_feedback() ? "full" : "2-bit"},
               {"range", {range.low, range.high}},
               {"tick", tick ? Json(to_double(*tick)) : Json(nullptr)},
               {"horizon", or_null(horizon)},
               {"seed", seed},
               {"roles", has_roles},
               {"clip", clip}});
  std::string text = fmt::format(
      "broker   {}, which takes {}\nrange    {} to {}{}\ntick     {}\nhorizon  {}\nseed     {}\n", broker.name,
      what_it_takes(broker, has_roles), range.low, range.high, clip ? ", to which valuations are clipped" : "",
      tick ? fmt::format("{}", to_double(*tick)) : "none", horizon ? std::to_string(*horizon) : "none", seed);
  for (const auto& [name, low, high] : features) {
    json["feature_ranges"][name] = {low, high};
    text += fmt::format("feature  {}, from {} to {}\n", name, low, high);
  }
  return text;
}

/// The last live rounds, and their prices up to the one that stands.
std::string lately_into(Json& json, LiveLedger& ledger, Count first) {
  Json& lately = json["lately"] = TradeCount(ledger, first, ledger.round()).json();
  lately.update({{"lowest_price", nullptr}, {"highest_price", nullptr}, {"price_move", nullptr}});
  if (first == ledger.round()) return "";
  std::vector<double> prices;
  for (Count round = first; round < ledger.round(); ++round) prices.push_back(ledger.at(round).price);
  if (!ledger.awaits_features()) prices.push_back(ledger.price());
  const auto [lowest, highest] = std::minmax_element(prices.begin(), prices.end());
  const double move = to_double(shortest_decimal(prices.back()) - shortest_decimal(prices.front()));
  lately.update({{"lowest_price", *lowest}, {"highest_price", *highest}, {"price_move", move}});
  return fmt::format("lately   {}; the price moved by {:+.6g}, and lay from {:.10g} to {:.10g}\n", trades_text(lately),
                     move, *lowest, *highest);
}

}  // namespace

Outcome quoted(const LiveLedger& ledger, double price, bool is_probe, std::span<const double> features) {
  const std::vector<LiveFeature>& known = ledger.settings().features;
  Outcome outcome = {
      .json = {{"round", ledger.round()}, {"price", price}, {"probe", is_probe}},
      .text = fmt::format("round {}: price {}{}{}\n", ledger.round(), price,
                          features.empty() ? "" : " for " + features_text(known, features),
                          is_probe ? " (a probe: posted to learn from it, and not as the best guess)" : "")};
  for (std::size_t i = 0; i < features.size(); ++i) outcome.json["features"][known[i].name] = features[i];
  outcome.json["finished"] = ledger.round() > ledger.horizon();
  return outcome;
}

Outcome next_price_of(const LiveFile& file) {
  LiveLedger& ledger = file.ledger();
  const bool finished = ledger.round() > ledger.horizon();
  Outcome outcome;
  if (ledger.awaits_features()) {
    std::string wanted;
    for (const LiveFeature& feature : ledger.settings().features) wanted += fmt::format(" {}=VALUE", feature.name);
    outcome = {.json = {{"round", ledger.round()},
                        {"price", nullptr},
                        {"probe", false},
                        {"features", nullptr},
                        {"finished", finished}},
               .text = fmt::format("round {}: no price yet; ask `brokerage price` with{}\n", ledger.round(), wanted)};
  } else {
    outcome = quoted(ledger, ledger.price(), ledger.is_probe(), ledger.features_of(ledger.round()));
  }
  if (finished)
    outcome.text +=
        fmt::format("The horizon of {} is reached, so no step can follow.\n", counted(ledger.horizon(), "round"));
  if (const auto difference = file.difference()) outcome.notices.push_back(*difference);
  return outcome;
}

void add_echo(Outcome& outcome, LiveLedger& ledger, Count first, Count count) {
  const LiveRound last = ledger.at(first + count - 1);
  bool has_one_price = true;
  for (Count round = first; round < first + count; ++round)
    has_one_price = has_one_price && ledger.at(round).price == last.price;
  Json& json = outcome.json["step"] = TradeCount(ledger, first, first + count).json();
  json.update({{"round", first}, {"price", has_one_price ? Json(last.price) : Json(nullptr)}});
  const std::string at = has_one_price ? fmt::format("the price {}", last.price) : "several prices";
  std::string text = fmt::format("Rounds {} to {}, at {}: {}.\n", first, first + count - 1, at, trades_text(json));
  if (count == 1) {
    const std::string features =
        last.features.empty() ? "" : " for " + features_text(ledger.settings().features, last.features);
    text = fmt::format("Round {}, at {}{}: {}. {}.\n", first, at, features, answers_in_words(ledger, last),
                       ledger.traded(last) ? "They traded" : "No trade");
  }
  if (last.features.empty() && !last.has(LiveRound::history) && ledger.price() != last.price)
    text += fmt::format("The price has changed, so further answers to {0} need --price {0}.\n", last.price);
  outcome.text.insert(0, text);
}

Outcome status_of(const LiveFile& file) {
  LiveLedger& ledger = file.ledger();
  Count first_live = 1;
  while (first_live < ledger.round() && ledger.at(first_live).has(LiveRound::history)) ++first_live;
  Outcome outcome = next_price_of(file);
  Json& json = outcome.json;
  std::string text = settings_into(json, ledger);
  json.update(TradeCount(ledger, 1, ledger.round()).json());
  json.update({{"history", TradeCount(ledger, 1, first_live).json()},
               {"live", TradeCount(ledger, first_live, ledger.round()).json()},
               {"ignored", ledger.ignored()},
               {"same_prices", !ledger.difference()}});
  text += fmt::format("rounds   {}\n", ledger.round() - 1);
  if (first_live > 1) text += fmt::format("history  {}\n", trades_text(json["history"]));
  text += fmt::format("live     {}\n", trades_text(json["live"]));
  text += lately_into(json, ledger, std::max(first_live, ledger.round() - rounds_of_late));
  outcome.text.insert(0, text + "\n");
  if (const auto notice = notice_of_ignored(ledger)) outcome.notices.push_back(*notice);
  return outcome;
}

std::string status_table(const std::vector<Outcome>& statuses) {
  std::size_t width = 4;
  for (const Outcome& status : statuses) width = std::max(width, status.json["file"].get<std::string>().size());
  const auto row = [&](const auto&... cells) {
    return fmt::format("{1:<{0}}  {2:<12}{3:>9}{4:>9}{5:>9}{6:>8}{7:>8}{8:>12}  {9}\n", width, cells...);
  };
  std::string text = row("file", "broker", "history", "live", "trades", "share", "lately", "moved by", "price");
  for (const Outcome& status : statuses) {
    const Json& json = status.json;
    const Json& move = json["lately"]["price_move"];
    text += row(printable(json["file"].get<std::string>()), json["broker"].get<std::string>(),
                json["history"]["rounds"].dump(), json["live"]["rounds"].dump(), json["live"]["trades"].dump(),
                percent_text(json["live"]["share"]), percent_text(json["lately"]["share"]),
                move.is_null() ? "none" : fmt::format("{:+.6g}", move.get<double>()),
                json["price"].is_null()
                    ? "none yet"
                    : fmt::format("{}{}", json["price"].get<double>(), json["probe"] == true ? ", a probe" : ""));
  }
  return text;
}

}  // namespace brokerage::cli
