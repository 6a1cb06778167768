// The commands of a broker that runs from day to day: start, price, step and status.
#include <fmt/format.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/sim/detail/default_brokers.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/live_file.hpp>
#include <brokerage/sim/output/csv.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

Option live_file_option(const char* help = "The broker's file, made by `brokerage start`") {
  return {"file", "FILE", help, Arity::required};
}

/// The price has every digit that it needs to be read back as itself.
Outcome round_to_come(LiveFile& file) {
  const std::vector<LiveFeature>& features = file.broker().settings().features;
  if (file.broker().awaits_features()) {
    std::string wanted;
    for (const LiveFeature& feature : features) wanted += fmt::format(" {}=VALUE", feature.name);
    return {.json = {{"round", file.round()}, {"price", nullptr}, {"probe", false}, {"features", nullptr}},
            .text = fmt::format("round {}: no price yet; ask `brokerage price` with{}\n", file.round(), wanted)};
  }
  const auto seen = file.broker().features_of(file.round());
  Outcome outcome = {
      .json = {{"round", file.round()}, {"price", file.price()}, {"probe", file.is_probe()}},
      .text = fmt::format("round {}: price {}{}{}\n", file.round(), file.price(),
                          seen.empty() ? "" : " for " + features_text(features, seen),
                          file.is_probe() ? " (a probe: posted to learn from it, and not as the best guess)" : "")};
  for (std::size_t i = 0; i < seen.size(); ++i) outcome.json["features"][features[i].name] = seen[i];
  return outcome;
}

Outcome next_price_of(LiveFile& file) {
  const auto horizon = file.broker().settings().horizon;
  const bool finished = horizon && file.round() > *horizon;
  Outcome outcome = round_to_come(file);
  outcome.json["finished"] = finished;
  if (finished)
    outcome.text += fmt::format("The horizon of {} is reached, so no step can follow.\n", counted(*horizon, "round"));
  if (const auto& difference = file.difference()) {
    outcome.notices.push_back(*difference + (file.broker().broker().has_full_feedback()
                                                 ? "; the history is kept, and the broker goes on from its valuations"
                                                 : "; the history is kept, but this version can add no step"));
  }
  return outcome;
}

Outcome run_start(const Arguments& arguments) {
  const LiveSettings settings = run_options_of(Front::live, arguments).live();
  LiveFile file = LiveFile::start(arguments.text("file"), arguments.text("--broker"), settings);
  Outcome outcome = next_price_of(file);
  outcome.kept = "the file is made all the same, and `brokerage status` gives the price";
  return outcome;
}

LiveFeedback feedback_in(const Arguments& arguments, const LiveBroker& broker) {
  const bool is_named = arguments.has("--seller") || arguments.has("--buyer");
  if (arguments.has("second") && !is_named)
    return parse_feedback(broker.broker(), arguments.text("first"), arguments.text("second"));
  if (arguments.has("--seller") && arguments.has("--buyer") && !arguments.has("first"))
    return parse_named_feedback(broker, arguments.text("--seller"), arguments.text("--buyer"));
  throw InputError(broker.settings().rule == TradeRule::fixed_roles
                       ? "the feedback of both traders is required, once: give --seller and --buyer; see --help"
                       : "the feedback of the first and the second trader is required, after the file; see --help");
}

const char* what_it_takes(const BrokerSpec& broker, bool has_roles) {
  if (broker.has_full_feedback()) return has_roles ? "the valuations of a seller and a buyer" : "the two valuations";
  return has_roles ? "two answers: does the --seller accept the price, and does the --buyer?"
                   : "two answers: is each valuation at most the price?";
}

std::optional<Count> round_if_given(const Arguments& arguments) {
  return arguments.has("--round") ? std::optional(arguments.count("--round", {1, max_horizon})) : std::nullopt;
}

Outcome run_price(const Arguments& arguments) {
  const auto round = round_if_given(arguments);
  LiveFile file(arguments.text("file"));
  std::vector<NamedFeature> named;
  for (const auto& text : arguments.values.at("features")) named.push_back(parse_named_feature(text));
  const bool recorded = file.see(in_order(file.broker().settings().features, named), round);
  Outcome outcome = next_price_of(file);
  outcome.json["recorded"] = recorded;
  outcome.kept = "the price is recorded all the same, and `brokerage status` gives it";
  return outcome;
}

Outcome run_step(const Arguments& arguments) {
  const auto round = round_if_given(arguments);
  LiveFile file(arguments.text("file"));
  const LiveFeedback feedback = feedback_in(arguments, file.broker());
  const bool recorded = file.step(feedback, round);
  Outcome outcome = next_price_of(file);
  outcome.json["recorded"] = recorded;
  outcome.kept = "the step is recorded all the same, and `brokerage status` gives the price";
  if (!recorded)
    outcome.notices.push_back(
        fmt::format("round {} has this feedback already, so nothing is added", round.value_or(0)));
  if (const auto notice = off_tick_notice(file.broker().units(), feedback)) outcome.notices.push_back(*notice);
  return outcome;
}

void write_history(const LiveFile& file, const Arguments& arguments) {
  AtomicFile trace(trace_path(arguments, {arguments.text("file")}));
  trace.write(
      trace_header({"round", "price", "first", "second"}, names_of_features(file.broker().settings().features)));
  file.trace([&](Count round, double price, Valuations seen) {
    std::vector<CsvField> line = {round, price, seen.first, seen.second};
    for (const double feature : file.broker().features_of(round)) line.emplace_back(feature);
    trace.write(csv_line(line));
  });
  trace.commit();
}

Outcome run_status(const Arguments& arguments) {
  LiveFile file(arguments.text("file"));
  if (arguments.has("--trace")) write_history(file, arguments);
  const BrokerSpec& broker = file.broker().broker();
  const auto& [range, tick, horizon, seed, rule, features] = file.broker().settings();
  const bool has_roles = rule == TradeRule::fixed_roles;
  Outcome outcome = next_price_of(file);
  outcome.json.update({{"broker", broker.name},
                       {"feedback", broker.has_full_feedback() ? "full" : "2-bit"},
                       {"range", {range.low, range.high}},
                       {"tick", tick ? Json(to_double(*tick)) : Json(nullptr)},
                       {"horizon", or_null(horizon)},
                       {"seed", seed},
                       {"roles", has_roles},
                       {"rounds", file.round() - 1},
                       {"same_prices", !file.difference()}});
  std::string feature_lines;
  for (const auto& [name, low, high] : features) {
    outcome.json["feature_ranges"][name] = {low, high};
    feature_lines += fmt::format("feature  {}, from {} to {}\n", name, low, high);
  }
  outcome.text.insert(
      0, fmt::format(
             "broker   {}, which takes {}\nrange    {} to {}\ntick     {}\nhorizon  {}\nseed     {}\n{}rounds   {}\n\n",
             broker.name, what_it_takes(broker, has_roles), range.low, range.high,
             tick ? fmt::format("{}", to_double(*tick)) : "none", horizon ? std::to_string(*horizon) : "none", seed,
             feature_lines, file.round() - 1));
  return outcome;
}

}  // namespace

Command start_command() {
  return {"start", "Start a live broker in a new file, and print its first price",
          "start shop.db --broker auto-bits --range 0,300 --tick 0.01",
          with_run_options(Front::live,
                           {live_file_option("The file to make"),
                            {"--broker", "NAME", advice_of_defaults() + "; see `brokerage list`", Arity::required}}),
          run_start};
}

Command price_command() {
  return {"price",
          "Tell a live broker the features of a round, and print its price",
          "price flats.db size=72.5 age=12",
          {live_file_option("The broker's file, made by `brokerage start --feature`"),
           {"features", "NAME=VALUE", "Each of its features", Arity::any},
           {"--round", "N", "Refuse unless this is the round to come"}},
          run_price};
}

Command step_command() {
  return {
      "step",
      "Tell a live broker the feedback of a round, and print its next price",
      "step shop.db yes no\nstep shop.db 172.5 180 --round 12\nstep orders.db --seller yes --buyer no",
      {live_file_option(),
       {"first", "FEEDBACK", "Is the first valuation at most the price: yes or no? With full feedback, the valuation"},
       {"second", "FEEDBACK", "The same for the second trader; for a buyer, whether it is below the price"},
       {"--seller", "FEEDBACK", "With roles, in place of those: does the seller accept? Or the seller's valuation"},
       {"--buyer", "FEEDBACK", "The same for the buyer"},
       {"--round", "N", "The round that this feedback is for, which makes it safe to try again"}},
      run_step};
}

Command status_command() {
  return {"status",
          "Show a live broker's settings, its rounds so far and its price",
          "status shop.db --trace history.csv",
          {live_file_option(), {"--trace", "FILE", "Write each round as CSV"}},
          run_status};
}

}  // namespace brokerage::cli
