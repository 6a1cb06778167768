// The commands of a broker that runs from day to day: start, price, step, undo and status.
#include <fmt/format.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/cli/live_report.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/sim/detail/default_brokers.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/feedback.hpp>
#include <brokerage/sim/live/detail/round_tables.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

/// The flags of a file's reader that `start`, and `step`, do not have or use otherwise.
std::set<std::string> not_of_a_history() { return {"--range"}; }
std::set<std::string> not_of_a_step() { return {"--range", "--column", "--seller", "--buyer"}; }

Option live_file_option(const char* help = "The broker's file, made by `brokerage start`") {
  return {"file", "FILE", help, Arity::required};
}

std::optional<Count> round_if_given(const Arguments& arguments) {
  return arguments.has("--round") ? std::optional(arguments.count("--round", {1, max_horizon})) : std::nullopt;
}

/// Reads the table that `flag` names, if it is given. Otherwise it refuses the flags that say how to read one.
template <class Read>
std::optional<LiveStep> table_of(const Arguments& arguments, const std::string& flag, const std::set<std::string>& but,
                                 const LiveLedger& ledger, const Read& read) {
  if (arguments.has(flag)) {
    const ReadOptions options = read_options_of(arguments, but);
    return read(ledger, read_table_text(arguments.text(flag), options), options);
  }
  for (const std::string& name : ReadOptions::names()) {
    if (!but.contains("--" + name) && arguments.has("--" + name))
      throw InputError(fmt::format("--{} goes only with {}", name, flag));
  }
  return std::nullopt;
}

void add_step(Outcome& outcome, LiveLedger& ledger, const LiveStep& step, Count first, Count ignored_before) {
  add_echo(outcome, ledger, first, std::ssize(step.rounds));
  outcome.json["step"].update({{"skipped", step.skipped}, {"ignored", ledger.ignored() - ignored_before}});
  for (const auto& notices : {step.notices, notices_of(ledger, step)})
    outcome.notices.insert(outcome.notices.end(), notices.begin(), notices.end());
  if (const auto notice = notice_of_ignored(ledger, ignored_before)) outcome.notices.push_back(*notice);
}

Outcome run_start(const Arguments& arguments) {
  const LiveSettings settings = run_options_of(Front::live, arguments).live();
  auto ledger = std::make_unique<LiveLedger>(parse_broker(arguments.text("--broker")), settings);
  const auto history = table_of(arguments, "--history", not_of_a_history(), *ledger, read_history);
  if (history) take_history(*ledger, *history);
  const LiveFile file = LiveFile::start(arguments.text("file"), std::move(ledger));
  Outcome outcome = next_price_of(file);
  if (history) add_step(outcome, file.ledger(), *history, 1, 0);
  outcome.kept = "the file is made all the same, and `brokerage status` gives the price";
  return outcome;
}

std::vector<double> features_in(const std::vector<std::string>& words, const LiveLedger& ledger) {
  std::vector<NamedFeature> named;
  named.reserve(words.size());
  for (const auto& word : words) named.push_back(parse_named_feature(word));
  return in_order(ledger.settings().features, named);
}

Outcome run_price(const Arguments& arguments) {
  const auto round = round_if_given(arguments);
  LiveFile file(arguments.text("file"));
  const std::vector<double> features = features_in(arguments.values.at("features"), file.ledger());
  if (arguments.has("--peek")) {
    if (round) throw InputError("--peek records nothing, so leave out --round");
    const auto [price, is_probe] = file.ledger().peek(features);
    Outcome outcome = quoted(file.ledger(), price, is_probe, features);
    outcome.json["recorded"] = false;
    outcome.text += fmt::format("Nothing is recorded. Give the features and --price {} with the answers.\n", price);
    return outcome;
  }
  const bool recorded = file.see(features, round);
  Outcome outcome = next_price_of(file);
  outcome.json["recorded"] = recorded;
  outcome.kept = "the price is recorded all the same, and `brokerage status` gives it";
  return outcome;
}

Valuations feedback_in(const std::vector<std::string>& words, const Arguments& arguments, const LiveLedger& ledger) {
  const BrokerSpec& broker = ledger.broker();
  if (words.size() > 2) throw InputError(fmt::format("unexpected {}; a round has two traders", quote(words[2])));
  if (words.size() == 2 && !arguments.has("--seller") && !arguments.has("--buyer"))
    return {parse_feedback(broker, words[0], false), parse_feedback(broker, words[1], false)};
  if (words.empty() && arguments.has("--seller") && arguments.has("--buyer")) {
    return by_role(ledger, {parse_feedback(broker, arguments.text("--seller"), true),
                            parse_feedback(broker, arguments.text("--buyer"), true)});
  }
  throw InputError(ledger.terms().rule == TradeRule::fixed_roles
                       ? "the feedback of both traders is required, once: give --seller and --buyer; see --help"
                       : "the feedback of the first and the second trader is required, after the file; see --help");
}

ToldRound typed_round(const Arguments& arguments, const LiveLedger& ledger) {
  std::vector<std::string> feedback;
  std::vector<std::string> features;
  for (const auto& word : arguments.values.at("feedback"))
    (word.find('=') == std::string::npos ? feedback : features).push_back(word);
  ToldRound told = {feedback_in(feedback, arguments, ledger)};
  if (!features.empty()) told.features = features_in(features, ledger);
  if (!arguments.has("--price")) return told;
  told.price = typed_number(arguments.text("--price"));
  if (!told.price)
    throw InputError(fmt::format("--price is {}; it must be a number such as 174.5", quote(arguments.text("--price"))));
  return told;
}

Outcome run_step(const Arguments& arguments) {
  const auto round = round_if_given(arguments);
  for (const char* typed : {"feedback", "--price", "--seller", "--buyer"}) {
    if (arguments.has("--from") && arguments.has(typed))
      throw InputError("--from takes the answers, the prices and the features from its file, so give none beside it");
  }
  LiveFile file(arguments.text("file"));
  std::optional<LiveStep> step = table_of(arguments, "--from", not_of_a_step(), file.ledger(), read_step);
  if (!step) step = {{typed_round(arguments, file.ledger())}};
  step->first = round;
  step->clip = arguments.has("--clip");
  const bool recorded = file.step(*step);
  Outcome outcome = next_price_of(file);
  outcome.json["recorded"] = recorded;
  outcome.kept = "the step is recorded all the same, and `brokerage status` gives the price";
  const Count first = round.value_or(file.ledger().round() - std::ssize(step->rounds));
  add_step(outcome, file.ledger(), *step, first, file.ignored_before());
  if (!recorded)
    outcome.notices.push_back(fmt::format("round {} has this feedback already, so nothing is added", first));
  return outcome;
}

// All but the table are comments, so that `step --from` reads the whole output.
Outcome run_undo(const Arguments& arguments) {
  LiveFile file(arguments.text("file"));
  const std::optional<Undone> undone = file.undo(round_if_given(arguments));
  const LiveLedger& ledger = file.ledger();
  Outcome outcome = next_price_of(file);
  outcome.json.update(
      {{"undone", undone.has_value()}, {"removed", undone ? undone->rounds.size() : 0}, {"table", nullptr}});
  if (!undone) {
    outcome.notices.push_back(fmt::format("round {} is the round to come, so nothing is removed", ledger.round()));
  } else if (undone->rounds.empty()) {
    outcome.text.insert(0, fmt::format("Removed the price of round {}, for {}\n", ledger.round(),
                                       features_text(ledger.settings().features, undone->features)));
  } else {
    const std::string table = table_of_undone(ledger, *undone);
    outcome.json["table"] = table;
    std::string text = "# Removed these rounds; `brokerage step --from` enters them again\n" + table;
    for (const std::string_view line : split(trim(outcome.text), '\n')) text += fmt::format("# {}\n", line);
    outcome.text = text;
  }
  if (undone) outcome.kept = fmt::format("round {} is the round to come all the same", ledger.round());
  return outcome;
}

Outcome run_status(const Arguments& arguments) {
  const std::vector<std::string>& paths = arguments.values.at("file");
  if (paths.size() > 1 && arguments.has("--trace"))
    throw InputError("--trace writes the rounds of one file, so name only that");
  std::vector<Outcome> statuses;
  for (const std::string& path : paths) {
    const LiveFile file(path);
    if (arguments.has("--trace")) {
      AtomicFile trace(trace_path(arguments, {path}));
      write_trace(file.ledger(), [&](const std::string& line) { trace.write(line); });
      trace.commit();
    }
    statuses.push_back(status_of(file));
    statuses.back().json["file"] = path;
  }
  if (paths.size() == 1) return statuses.front();
  Outcome outcome = {statuses.front().json, status_table(statuses)};
  for (std::size_t i = 0; i < paths.size(); ++i) {
    outcome.json["files"].push_back(statuses[i].json);
    for (const auto& notice : statuses[i].notices) outcome.notices.push_back(paths[i] + ": " + notice);
  }
  return outcome;
}

}  // namespace

Command start_command() {
  const std::vector<Option> own = {
      live_file_option("The file to make"),
      {"--broker", "NAME", advice_of_defaults() + "; see `brokerage list`", Arity::required},
      {"--history", "FILE",
       "Earlier rounds with their prices, as `status --trace` writes them; or with --column, valuations"}};
  return {"start", "Start a live broker in a new file, and print its first price",
          "start shop.db --broker auto-bits --range 0,300 --tick 0.01\n"
          "start shop.db --broker auto --range 0,300 --tick 0.01 --history bids.csv --column max_bid",
          with_file_options(with_run_options(Front::live, own), not_of_a_history()), run_start};
}

Command price_command() {
  return {"price",
          "Tell a live broker the features of a round, and print its price",
          "price flats.db size=72.5 age=12",
          {live_file_option("The broker's file, made by `brokerage start --feature`"),
           {"features", "NAME=VALUE", "Each of its features", Arity::any},
           {"--peek", "", "Only quote the price, so that several quotes can be open", Arity::flag},
           {"--round", "N", "Refuse unless this is the round to come"}},
          run_price};
}

Command step_command() {
  const std::vector<Option> own = {
      live_file_option(),
      {"feedback", "FEEDBACK",
       "For each trader: is the valuation at most the price, yes or no? Or the valuation. With --price, also "
       "the features, as NAME=VALUE",
       Arity::any},
      {"--seller", "FEEDBACK", "With roles, in place of those: does the seller accept? Or the seller's valuation"},
      {"--buyer", "FEEDBACK", "The same for the buyer"},
      {"--price", "PRICE", "The price that the traders saw (default: the one that stands)"},
      {"--from", "FILE", "Many rounds, in the columns first and second, or seller and buyer; - reads standard input"},
      {"--round", "N", "The round that this feedback is for, or its first, which makes it safe to try again"},
      {"--clip", "", "Accept a valuation outside the range; the broker sees the nearer end", Arity::flag}};
  return {"step", "Tell a live broker the feedback of one round or many, and print its next price",
          "step shop.db --from evening.csv\nstep shop.db yes no --price 190\nstep shop.db 172.5 180 --round 12\n"
          "step orders.db --seller yes --buyer no",
          with_file_options(own, not_of_a_step()), run_step};
}

Command undo_command() {
  return {
      "undo",
      "Remove a live broker's last step, and print its rounds",
      "undo shop.db --round 41",
      {live_file_option(), {"--round", "N", "Only if the step begins at this round, which makes it safe to try again"}},
      run_undo};
}

Command status_command() {
  return {"status",
          "Show how live brokers are doing, and their prices",
          "status shop.db --trace history.csv\nstatus shop.db lamps.db sofas.db",
          {{"file", "FILE", "A broker's file, or several", Arity::at_least_one},
           {"--trace", "FILE", "Write each round as CSV"}},
          run_status};
}

}  // namespace brokerage::cli
