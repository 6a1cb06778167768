#include <fmt/format.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/sim/detail/default_brokers.hpp>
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
  const auto header = with_feature_columns({"broker", "round", "price", "first", "second", "trade"}, names);
  trace.write(csv_line({header.begin(), header.end()}));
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

TradeDifference against_the_first(const Replay& result, const Replay::Score& score) {
  return difference_of(score.trades_by_stretch, result.scores.front().trades_by_stretch);
}

std::string difference_text(const TradeDifference& difference) {
  const auto& [trades, error, beyond_noise] = difference;
  return fmt::format("{:+}{}{}", trades, error ? fmt::format(" ± {:.1f}", *error) : "", beyond_noise ? " *" : "  ");
}

std::string replay_table(const Replay& result) {
  const bool several = result.scores.size() > 1;
  const auto best = static_cast<double>(std::max<Count>(result.best_trades_by_kind.value_or(result.best_trades), 1));
  const auto gap = [&](const std::string& text) { return several ? fmt::format("{:>20}", text) : ""; };
  std::string text = fmt::format("{:<18}{:>10}{:>10}{}  price\n", "", "trades", "of best", gap("less the first  "));
  const auto add = [&](const std::string& who, Count trades, const std::string& difference, const std::string& price) {
    text += fmt::format("{:<18}{:>10}{:>9.1f}%{}  {}\n", who, trades, 100 * static_cast<double>(trades) / best,
                        gap(difference), price);
  };
  for (const auto& score : result.scores) {
    add(score.broker, score.trades,
        &score == result.scores.data() ? "" : difference_text(against_the_first(result, score)),
        fmt::format("{:.15g} next{}", score.next_price, score.probe ? ", as a probe" : ""));
  }
  add("best fixed price", result.best_trades, "", fmt::format("{:.15g} in hindsight", result.best_price));
  if (const auto by_kind = result.best_trades_by_kind)
    add("best by kind", *by_kind, "", "one for each kind, in hindsight");
  return text;
}

std::string replay_text(const Replay& result, const ReplayOptions& options) {
  const std::string text = fmt::format(
      "{}, prices from {} to {}{}\n\n{}", counted(result.rounds, "round"), result.range.low, result.range.high,
      options.hold > 1 ? fmt::format(", each held for {} rounds", options.hold) : "", replay_table(result));
  std::vector<std::string> remarks = result.cautions;
  if (std::any_of(result.scores.begin(), result.scores.end(), [](const auto& score) { return score.probe; }))
    remarks.insert(remarks.begin(),
                   "A probe is a price that a searching broker posts to learn from it. It is not advice.");
  if (result.scores.size() > 1)
    remarks.insert(remarks.begin(),
                   "A difference has its standard error, and a * if it is beyond noise at the level 5%.");
  if (result.features && !result.best_trades_by_kind)
    remarks.insert(remarks.begin(), "The best fixed price is blind to the features, so it is no high bar.");
  if (result.features) remarks.insert(remarks.begin(), features_remark(*result.features, options.features));
  return remarks.empty() ? text : text + "\n" + join(remarks, "\n") + "\n";
}

/// The top-level keys are those of the first broker.
Json replay_json(const Replay& result) {
  Json scores = Json::array();
  for (const auto& score : result.scores) {
    const auto [difference, error, beyond_noise] = against_the_first(result, score);
    scores.push_back({{"broker", score.broker},
                      {"trades", score.trades},
                      {"next_price", score.next_price},
                      {"probe", score.probe},
                      {"difference", difference},
                      {"stderr", or_null(error)},
                      {"beyond_noise", beyond_noise}});
  }
  Json json = scores.front();
  for (const char* key : {"difference", "stderr", "beyond_noise"}) json.erase(key);
  json.update({{"rounds", result.rounds},
               {"best_price", result.best_price},
               {"best_trades", result.best_trades},
               {"best_trades_by_kind", or_null(result.best_trades_by_kind)},
               {"range", {result.range.low, result.range.high}},
               {"brokers", scores},
               {"cautions", result.cautions}});
  return json;
}

Outcome run_replay(const Arguments& arguments) {
  ReadOptions reading = read_options_of(arguments);
  reading.features = arguments.values.at("--feature");
  std::vector<BrokerSpec> brokers;
  for (const auto& name : arguments.has("--broker") ? arguments.values.at("--broker")
                                                    : brokers_to_compare(arguments.has("--feature"), reading.roles))
    brokers.push_back(parse_broker(name));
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
  json["hold"] = options.hold;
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
          "replay examples/synthetic-bids.csv --column max_bid --tick 0.01 --hold 20\n"
          "replay orders.csv --seller ask --buyer bid --broker cross --broker zoom --tick 1\n"
          "replay bids.csv --column max_bid --feature item --broker filter --broker regress",
          with_file_options(with_run_options(
              Front::replay,
              {{"file", "FILE", "The valuations; - reads standard input", Arity::required},
               {"--broker", "NAME",
                "A broker; repeat it to compare several (default: auto, auto-bits and some simple rules)", Arity::any},
               {"--feature", "NAME",
                "A column of numbers or text that the brokers see before they post; repeat it for more", Arity::any},
               {"--trace", "FILE", "Write each round as CSV"}})),
          run_replay};
}

}  // namespace brokerage::cli
