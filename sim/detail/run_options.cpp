#include <algorithm>

#include <fmt/format.h>

#include <brokerage/sim/detail/run_options.hpp>
#include <brokerage/sim/input/read_options.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

using Texts = RunOption::Texts;

Texts texts_of(bool on) { return on ? Texts{"true"} : Texts{}; }
Texts texts_of(Count count) { return {std::to_string(count)}; }
Texts texts_of(std::uint64_t seed) { return {std::to_string(seed)}; }
Texts texts_of(const Rational& number) { return {number.str()}; }
Texts texts_of(PriceRange range) { return {fmt::format("{},{}", range.low, range.high)}; }

template <class Value>
Texts texts_of(const std::optional<Value>& value) {
  return value ? texts_of(*value) : Texts{};
}

/// parse(text, what) gives the value of the field.
template <class Field, class Parse>
RunOption option_for(Field RunOptions::*field, const Parse& parse, std::string name, std::string placeholder,
                     std::vector<Front> fronts, std::string help) {
  return {std::move(name),
          std::move(placeholder),
          std::move(help),
          std::move(fronts),
          [=](RunOptions& options, const std::string& text, const std::string& what) {
            options.*field = parse(text, what);
          },
          [=](const RunOptions& options) { return texts_of(options.*field); }};
}

bool as_switch(const std::string& text, const std::string& what) {
  if (text != "true" && text != "false") throw InputError(what + " must be true or false");
  return text == "true";
}

auto as_count_up_to(Count most) {
  return [=](const std::string& text, const std::string& what) { return parse_count(text, what, {1, most}); };
}

Rational as_tick(const std::string& text, const std::string& /*what*/) { return parse_tick(text); }

PriceRange as_range(const std::string& text, const std::string& /*what*/) {
  ReadOptions reading;
  reading.set("range", {text});
  return reading.range.value();
}

RunOption live_features_option() {
  const auto read = [](RunOptions& options, const std::string& text, const std::string& /*what*/) {
    options.features.push_back(parse_live_feature(text));
  };
  const auto written = [](const RunOptions& options) {
    Texts texts;
    for (const auto& [name, low, high] : options.features) texts.push_back(fmt::format("{}={},{}", name, low, high));
    return texts;
  };
  const char* help = "A number known before each price, and its range; `brokerage price` then gives the prices";
  return {"feature", "NAME=LO,HI", help, {Front::live}, read, written, /*repeats=*/true};
}

std::vector<RunOption> run_option_table() {
  using enum Front;
  return {
      option_for(&RunOptions::range, as_range, "range", "LO,HI", {live},
                 "The least and the greatest valuation, in your own units (default: 0,1)"),
      option_for(&RunOptions::runs, as_count_up_to(max_runs), "runs", "R", {simulation},
                 fmt::format("The number of independent runs (default: {})", default_runs)),
      option_for(&RunOptions::tick, as_tick, "tick", "STEP", {simulation, replay, live},
                 "Round every price down to a multiple of STEP, in the units of the data"),
      option_for(&RunOptions::hold, as_count_up_to(max_hold), "hold", "N", {simulation, replay},
                 "Let each price stand for N rounds, and then show them to the broker as one batch (default: 1)"),
      option_for(&RunOptions::horizon, as_count_up_to(max_horizon), "horizon", "T", {live},
                 "The number of rounds; some brokers need it (default: no end)"),
      option_for(&RunOptions::roles, as_switch, "roles", "", {live},
                 "One trader of each round can only sell, and the other only buy"),
      live_features_option(),
      option_for(&RunOptions::clip, as_switch, "clip", "", {live},
                 "Always accept a valuation outside the range; the broker sees the nearer end"),
      option_for(&RunOptions::stepwise, as_switch, "stepwise", "", {simulation},
                 "Play round by round, without the fast path"),
      option_for(&RunOptions::leap, as_switch, "leap", "", {simulation},
                 "Leap over rounds: the same expected regret much sooner, from other draws"),
      option_for(&RunOptions::reverse, as_switch, "reverse", "", {replay},
                 "Play the rows from the last to the first, for a file with the newest first"),
      option_for(&RunOptions::shuffle, parse_seed, "shuffle", "SEED", {replay}, "Permute the values first"),
      option_for(&RunOptions::shuffle_rows, parse_seed, "shuffle-rows", "SEED", {replay},
                 "Permute the rows first, so that the values of two columns stay paired"),
      option_for(&RunOptions::seed, parse_seed, "seed", "S", {simulation, replay, live},
                 fmt::format("Fixes all random numbers (default: {})", default_seed)),
  };
}

}  // namespace

std::vector<RunOption> run_options_for(Front front) {
  static const std::vector<RunOption> table = run_option_table();
  std::vector<RunOption> options;
  std::copy_if(table.begin(), table.end(), std::back_inserter(options), [&](const RunOption& option) {
    return std::find(option.fronts.begin(), option.fronts.end(), front) != option.fronts.end();
  });
  return options;
}

void RunOptions::set(Front front, const TypedOptions& typed, std::string_view dashes) {
  const std::vector<RunOption> options = run_options_for(front);
  for (const auto& given : typed) {
    const auto option =
        std::find_if(options.begin(), options.end(), [&](const RunOption& one) { return one.name == given.first; });
    if (option == options.end()) throw InputError(fmt::format("unknown setting {}", quote(given.first)));
    for (const std::string& text : given.second) option->read(*this, text, std::string(dashes) + given.first);
  }
}

TypedOptions RunOptions::typed(Front front) const {
  TypedOptions all;
  for (const RunOption& option : run_options_for(front)) {
    if (Texts texts = option.written(*this); !texts.empty()) all[option.name] = std::move(texts);
  }
  return all;
}

Experiment RunOptions::experiment(BrokerSpec broker, std::shared_ptr<const Setting> setting, Count rounds) const {
  const auto [low, high] = range.value_or(PriceRange{0, 1});
  Experiment made = experiment_in(std::move(broker), std::move(setting), rounds, Units(low, high, tick));
  made.runs = runs;
  made.seed = seed;
  made.hold = hold;
  made.stepwise = stepwise;
  made.leaps = leap;
  return made;
}

RunOptions RunOptions::of(const Experiment& experiment) {
  RunOptions options = {.runs = experiment.runs,
                        .seed = experiment.seed,
                        .hold = experiment.hold,
                        .stepwise = experiment.stepwise,
                        .leap = experiment.leaps};
  if (const auto& units = experiment.units) {
    options.range = PriceRange{units->low(), units->high()};
    if (units->ticks() != nullptr) options.tick = units->ticks()->step();
  }
  return options;
}

ReplayOptions RunOptions::replay(bool two_columns) const {
  if (shuffle && shuffle_rows) throw InputError("--shuffle and --shuffle-rows exclude each other");
  ReplayOptions options = {.range = range,
                           .shuffle = shuffle,
                           .seed = seed,
                           .tick = tick,
                           .rule = rule(),
                           .two_columns = two_columns,
                           .hold = hold};
  (two_columns ? options.reverse_rounds : options.reverse) = reverse;
  if (shuffle_rows) (two_columns ? options.shuffle_rounds : options.shuffle) = shuffle_rows;
  return options;
}

LiveSettings RunOptions::live() const {
  return {range.value_or(PriceRange{0, 1}), tick, horizon, seed, rule(), features, clip};
}

RunOptions RunOptions::of(const LiveSettings& settings) {
  return {.seed = settings.seed,
          .tick = settings.tick,
          .horizon = settings.horizon,
          .range = settings.range,
          .roles = settings.rule == TradeRule::fixed_roles,
          .features = settings.features,
          .clip = settings.clip};
}

}  // namespace brokerage
