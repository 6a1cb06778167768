#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/input/mistake.hpp>
#include <brokerage/sim/input/table_layout.hpp>
#include <brokerage/sim/input/text_file.hpp>
#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/feedback.hpp>
#include <brokerage/sim/live/detail/round_tables.hpp>
#include <brokerage/sim/output/csv.hpp>
#include <brokerage/sim/replay/detail/feature_rounds.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// Sets the options to read first and second, or else seller and buyer. It gives the header in lower case, or none if
/// the table has neither pair.
std::vector<std::string> pick_feedback_columns(const LiveLedger& ledger, const TableText& table, ReadOptions& options) {
  options.answers = !ledger.broker().has_full_feedback();
  for (const bool roles : {false, true}) {
    options.roles = roles;
    options.columns = {roles ? "seller" : "first", roles ? "buyer" : "second"};
    try {
      std::vector<std::string> header = infer_layout(table.text, options).header;
      for (std::string& name : header) name = lower_case(name);
      return header;
    } catch (const InputError&) {
      continue;
    } catch (const Mistake& mistake) {
      throw InputError(fmt::format("{}: line {}: {}", printable(table.name), mistake.line, mistake.message));
    }
  }
  return {};
}

double number_in(const ValueFile& file, const FeatureColumn& column, std::size_t row) {
  if (column.labels.empty() && !std::isnan(column.cells[row])) return column.cells[row];
  throw InputError(fmt::format("{}: line {}: the column {} needs a number in each row that has its answers",
                               printable(file.read.file), file.lines[row], quote(column.name)));
}

std::vector<double> features_in(const ValueFile& file, const LiveLedger& ledger, std::size_t row) {
  std::vector<double> features;
  for (Count i = 0; i < ledger.terms().features; ++i) features.push_back(number_in(file, file.features[i], row));
  return features;
}

LiveStep step_without_rounds(const ValueFile& file) {
  LiveStep step = {.rounds = {}, .source = file.read.file, .skipped = file.rows_with_gaps, .notices = file.notices};
  if (file.dates && file.dates->falls) {
    step.notices.push_back(
        fmt::format("{}: the dates in {} fall, so time was played backwards; put the oldest row first",
                    printable(step.source), file.dates->column));
  }
  return step;
}

LiveStep read_valuations(const LiveLedger& ledger, const TableText& table, ReadOptions options) {
  if (options.roles && ledger.terms().rule != TradeRule::fixed_roles)
    throw InputError("--seller and --buyer name the columns of fixed roles, so add --roles");
  options.features = names_of_features(ledger.settings().features);
  ValueFile file = read_values(table.text, table.name, options);
  LiveStep step = step_without_rounds(file);
  if (const auto notice = answers_notice(file.values)) step.notices.push_back(*notice);
  const ReplayOptions pairing = {
      .rule = ledger.terms().rule, .two_columns = options.columns.size() == 2, .features = file.features};
  std::optional<FeatureRounds> paired;
  if (!file.features.empty())
    paired.emplace(file.values, pairing, [](std::vector<double>&) {}).add_notices(step.notices);
  for (Count t = 0; t < std::ssize(file.values) / 2; ++t) {
    ToldRound& told = step.rounds.emplace_back(ToldRound{{file.values[2 * t], file.values[2 * t + 1]}});
    if (paired) told.features = features_in(file, ledger, paired->row_of(t));
    if (paired) told.line = file.lines[paired->row_of(t)];
  }
  if (step.rounds.empty()) throw InputError(printable(table.name) + " has one value, and a round needs two");
  if (file.values.size() % 2 == 1)
    step.notices.push_back(fmt::format("left out the odd last value, {}", file.values.back()));
  return step;
}

/// `batch` counts the batches so far.
std::string line_of(Count number, const LiveRound& round, Count& batch) {
  std::vector<CsvField> line = {number, round.price, round.feedback.first, round.feedback.second};
  line.insert(line.end(), round.features.begin(), round.features.end());
  line.emplace_back(batch += round.has(LiveRound::same_batch) ? 0 : 1);
  return csv_line(line);
}

}  // namespace

TableText read_table_text(const std::string& path, const ReadOptions& options) {
  return {read_text_file(path, max_value_file_bytes, options.encoding).text, input_name(path)};
}

LiveStep read_step(const LiveLedger& ledger, const TableText& table, ReadOptions options) {
  const std::vector<std::string> header = pick_feedback_columns(ledger, table, options);
  if (header.empty())
    throw InputError(printable(table.name) +
                     " must have a header with the columns first and second, or seller and buyer");
  const auto has = [&](const char* name) { return std::count(header.begin(), header.end(), name) > 0; };
  const std::vector<std::string> columns = trace_columns(ledger.settings());
  options.features.assign(columns.begin() + 4, columns.end() - 1);
  const bool has_batches = options.features.empty() && has("batch");
  if (!options.features.empty() && !has("price"))
    throw InputError(printable(table.name) + " needs a column price, for with features each round has its own");
  if (has_batches) options.features.emplace_back("batch");
  if (has("price")) options.features.emplace_back("price");
  const ValueFile file = read_values(table.text, table.name, options);
  LiveStep step = step_without_rounds(file);
  for (std::size_t row = 0; row < file.values.size() / 2; ++row) {
    ToldRound told = {{file.values[2 * row], file.values[2 * row + 1]}, {}, features_in(file, ledger, row)};
    if (options.roles) told.feedback = by_role(ledger, told.feedback);
    if (has("price")) told.price = number_in(file, file.features.back(), row);
    if (has_batches) told.batch = file.features.front().cells[row];
    if (!file.lines.empty()) told.line = file.lines[row];
    step.rounds.push_back(std::move(told));
  }
  return step;
}

LiveStep read_history(const LiveLedger& ledger, const TableText& table, ReadOptions options) {
  if (!options.columns.empty()) return read_valuations(ledger, table, std::move(options));
  const std::vector<std::string> header = pick_feedback_columns(ledger, table, options);
  if (std::count(header.begin(), header.end(), "price") > 0) return read_step(ledger, table, std::move(options));
  throw InputError(printable(table.name) +
                   " needs the columns price, first and second, as `status --trace` writes them; "
                   "if it holds valuations, pick them with --column, or with --seller and --buyer");
}

std::vector<std::string> trace_columns(const LiveSettings& settings) {
  std::vector<std::string> columns =
      with_feature_columns({"round", "price", "first", "second"}, names_of_features(settings.features));
  std::string batch = "batch";
  while (std::find(columns.begin(), columns.end(), batch) != columns.end()) batch += " number";
  columns.push_back(batch);
  return columns;
}

void write_trace(const LiveLedger& ledger, const std::function<void(const std::string& line)>& write) {
  const std::vector<std::string> header = trace_columns(ledger.settings());
  write(csv_line({header.begin(), header.end()}));
  for (Count round = 1, batch = 0; round < ledger.round(); ++round) write(line_of(round, ledger.at(round), batch));
}

std::string table_of_undone(const LiveLedger& ledger, const Undone& undone) {
  const bool has_roles = ledger.terms().rule == TradeRule::fixed_roles;
  std::vector<std::string> header = trace_columns(ledger.settings());
  if (has_roles) std::tie(header[2], header[3]) = std::pair("seller", "buyer");
  std::string table = csv_line({header.begin(), header.end()});
  Count number = ledger.round();
  Count batch = 0;
  for (LiveRound round : undone.rounds) {
    if (has_roles) round.feedback = by_role(ledger, round.feedback);
    table += line_of(number++, round, batch);
  }
  return table;
}

}  // namespace brokerage
