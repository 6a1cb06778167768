#include <fmt/format.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/sim/output/csv.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/replay/replay.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

std::string features_remark(const Replay::Features& features, const std::vector<FeatureColumn>& columns) {
  std::vector<std::string> last;
  for (const auto& [name, cells, labels] : columns) {
    const double cell = cells[features.last_row];
    last.push_back(printable(labels.empty() ? fmt::format("{}={}", name, cell)
                                            : name + "=" + labels[static_cast<std::size_t>(cell)]));
  }
  std::vector<std::string> seeing;
  for (const BrokerSpec& broker : registered_brokers()) {
    if (broker.traits.uses_features) seeing.push_back(broker.name);
  }
  return fmt::format(
      "The next price is for the features of the last round: {}.\nOnly {} use the {}. Their regret is measured, not "
      "proved.",
      join(last, ", "), join(seeing, " and "), counted(std::ssize(features.names), "feature"));
}

Json features_json(const Replay::Features& features, const std::vector<FeatureColumn>& columns) {
  Json last = Json::object();
  for (const auto& [name, cells, labels] : columns) {
    const double cell = cells[features.last_row];
    last[name] = labels.empty() ? Json(cell) : Json(labels[static_cast<std::size_t>(cell)]);
  }
  return {{"features", features.names}, {"next_features", last}};
}

void trace_to(AtomicFile& trace, ReplayOptions& options) {
  std::vector<std::string> names;
  names.reserve(options.features.size());
  for (const FeatureColumn& column : options.features) names.push_back(column.name);
  trace.write(trace_header({"broker", "round", "price", "first", "second", "trade"}, names));
  options.trace = [&](const ReplayedRound& round) {
    std::vector<CsvField> line = {std::string(round.broker),    round.round, round.price, round.first, round.second,
                                  static_cast<int>(round.trade)};
    for (const auto& [name, cells, labels] : options.features) {
      const double cell = cells[round.row];
      line.push_back(labels.empty() ? CsvField(cell) : CsvField(labels[static_cast<std::size_t>(cell)]));
    }
    trace.write(csv_line(line));
  };
}

std::string replay_text(const Replay& result, const ReplayOptions& options) {
  std::string text =
      fmt::format("{}, prices from {} to {}\n\n{:<18}{:>10}{:>10}  price\n", counted(result.rounds, "round"),
                  result.range.low, result.range.high, "", "trades", "of best");
  const auto add = [&](const std::string& who, Count trades, double price, const char* when) {
    text += fmt::format("{:<18}{:>10}{:>9.1f}%  {:.15g} {}\n", who, trades,
                        100 * static_cast<double>(trades) / static_cast<double>(std::max<Count>(result.best_trades, 1)),
                        price, when);
  };
  for (const auto& score : result.scores)
    add(score.broker, score.trades, score.next_price, score.probe ? "next, as a probe" : "next");
  add("best fixed price", result.best_trades, result.best_price, "in hindsight");
  std::vector<std::string> remarks = result.cautions;
  if (std::any_of(result.scores.begin(), result.scores.end(), [](const auto& score) { return score.probe; }))
    remarks.insert(remarks.begin(),
                   "A probe is a price that a searching broker posts to learn from it. It is not advice.");
  if (result.features) remarks.insert(remarks.begin(), features_remark(*result.features, options.features));
  return remarks.empty() ? text : text + "\n" + join(remarks, "\n") + "\n";
}

/// The top-level keys are those of the first broker.
Json replay_json(const Replay& result) {
  Json scores = Json::array();
  for (const auto& score : result.scores) {
    scores.push_back(
        {{"broker", score.broker}, {"trades", score.trades}, {"next_price", score.next_price}, {"probe", score.probe}});
  }
  Json json = scores.front();
  json.update({{"rounds", result.rounds},
               {"best_price", result.best_price},
               {"best_trades", result.best_trades},
               {"range", {result.range.low, result.range.high}},

               {"brokers", scores},
               {"cautions", result.cautions}});
  return json;
}

Outcome run_replay(const Arguments& arguments) {
  std::vector<BrokerSpec> brokers;
  for (const auto& name : arguments.values.at("--broker")) brokers.push_back(parse_broker(name));
  ReadOptions reading = read_options_of(arguments);
  reading.features = arguments.values.at("--feature");
  RunOptions run = run_options_of(Front::replay, arguments);
  run.range = reading.range;
  run.roles = reading.roles;
  ReplayOptions options = run.replay(reading.columns.size() == 2);
  std::optional<AtomicFile> trace;
  if (arguments.has("--trace")) trace.emplace(trace_path(arguments, {arguments.text("file")}));

  ValueFile file = read_value_file(arguments.text("file"), reading);
  options.features = std::move(file.features);
  if (trace) trace_to(*trace, options);
  const Replay result = replay(std::move(file.values), brokers, options);
  if (trace) trace->commit();
  file.notices.insert(file.notices.end(), result.notices.begin(), result.notices.end());
  if (result.left_out) file.notices.push_back(fmt::format("left out the odd last value, {}", *result.left_out));
  if (file.dates && file.dates->falls != run.reverse && !run.shuffle && !run.shuffle_rows) {
    file.notices.push_back(fmt::format("{}: the dates in {} {}, so time was played backwards; {} --reverse",
                                       printable(file.read.file), file.dates->column, run.reverse ? "rise" : "fall",
                                       run.reverse ? "leave out" : "add"));
  }
  Json json = replay_json(result);
  if (const auto& features = result.features) {
    json.update(features_json(*features, options.features));
    file.read.used = 2 * result.rounds;
    file.read.skipped += features->incomplete + features->unpaired;
    file.read.least = features->played.low;
    file.read.greatest = features->played.high;
  }
  json["read"] = read_json(file.read);
  return {.json = json, .text = read_text(file.read) + replay_text(result, options), .notices = file.notices};
}

}  // namespace

Command replay_command() {
  return {"replay", "Play brokers through the valuations in a CSV file, two consecutive values a round",
          "replay examples/synthetic-bids.csv --broker fem --broker fepsi --column max_bid\n"
          "replay orders.csv --seller ask --buyer bid --broker cross --broker zoom --tick 1\n"
          "replay bids.csv --column max_bid --feature item --broker filter --broker regress",
          with_file_options(with_run_options(
              Front::replay,
              {{"file", "FILE", "The valuations; - reads standard input", Arity::required},
               {"--broker", "NAME", "A broker; repeat it to compare several", Arity::at_least_one},
               {"--feature", "NAME",
                "A column of numbers or text that the brokers see before they post; repeat it for more", Arity::any},
               {"--trace", "FILE", "Write each round as CSV"}})),
          run_replay};
}

}  // namespace brokerage::cli
