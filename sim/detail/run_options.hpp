// The options of a run. Flags, the keys of a sweep, a cell's key, the settings in a live broker's file and Python's
// keywords all come from one table.
#pragma once

#include <map>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/live.hpp>
#include <brokerage/sim/replay/replay.hpp>

namespace brokerage {

/// A simulation is one, whether it is asked for alone or in a sweep.
enum class Front { simulation, replay, live };

/// By name, what the user has typed. A switch has "true" or "false".
using TypedOptions = std::map<std::string, std::vector<std::string>>;

struct RunOptions {
  Count runs = default_runs;
  std::uint64_t seed = default_seed;
  std::optional<Rational> tick = {};
  Count hold = 1;
  bool stepwise = false;
  bool leap = false;
  bool reverse = false;
  std::optional<std::uint64_t> shuffle = {};
  std::optional<std::uint64_t> shuffle_rows = {};
  std::optional<Count> horizon = {};

  // Only a live broker has these from the table. Elsewhere they come with the market, or with the values.
  std::optional<PriceRange> range = {};
  bool roles = false;
  std::vector<LiveFeature> features = {};
  bool clip = false;

  /// Throws an InputError for a bad value, or a name that the front does not take. It puts `dashes` before the name.
  void set(Front front, const TypedOptions& typed, std::string_view dashes = "--");

  /// What set() needs to arrive at these options. Those that are off or absent are left out.
  [[nodiscard]] TypedOptions typed(Front front) const;

  [[nodiscard]] TradeRule rule() const { return roles ? TradeRule::fixed_roles : TradeRule::either_way; }

  // To the structs of the library, and back.
  [[nodiscard]] Experiment experiment(BrokerSpec broker, std::shared_ptr<const Setting> setting, Count rounds) const;
  [[nodiscard]] ReplayOptions replay(bool two_columns) const;
  [[nodiscard]] LiveSettings live() const;
  static RunOptions of(const Experiment& experiment);
  static RunOptions of(const LiveSettings& settings);
};

/// A row of the table.
struct RunOption {
  using Texts = std::vector<std::string>;

  std::string name;
  std::string placeholder;  ///< Empty for a switch.
  std::string help;
  std::vector<Front> fronts;
  std::function<void(RunOptions&, const std::string& text, const std::string& what)> read;
  std::function<Texts(const RunOptions&)> written;
  bool repeats = false;

  [[nodiscard]] bool is_switch() const { return placeholder.empty(); }
};

std::vector<RunOption> run_options_for(Front front);

}  // namespace brokerage
