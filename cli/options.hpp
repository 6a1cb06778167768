// Options that several commands share.
#pragma once

#include <brokerage/cli/command.hpp>
#include <brokerage/sim/detail/run_options.hpp>

namespace brokerage::cli {

inline Option broker_option() { return {"--broker", "NAME", "A broker; see `brokerage list`", Arity::required}; }

inline Option market_option() {
  return {"--market", "SPEC", "A market, such as tilt:0.3; see `brokerage list`", Arity::required};
}

inline Option horizon_option() { return {"--horizon", "T", "The number of rounds, such as 1e6", Arity::required}; }

inline Option seed_option() {
  return {"--seed", "S", "Fixes all random numbers", Arity::optional, std::to_string(default_seed)};
}

inline Option threads_option() { return {"--threads", "N", "At most this many threads (default: all cores)"}; }

inline Option out_option(const char* fallback) {
  return {"--out", "DIR", "The folder to write to; finished cells are kept there, so a rerun continues",
          Arity::optional, fallback};
}

inline Count horizon_of(const Arguments& arguments) { return arguments.count("--horizon", {1, max_horizon}); }

inline std::uint64_t seed_of(const Arguments& arguments) { return parse_seed(arguments.text("--seed"), "--seed"); }

inline Count threads_of(const Arguments& arguments) {
  return arguments.has("--threads") ? arguments.count("--threads", {1, max_threads}) : 0;
}

/// The command's own options, followed by those of a run.
inline std::vector<Option> with_run_options(Front front, std::vector<Option> options) {
  for (const RunOption& option : run_options_for(front)) {
    const Arity with_value = option.repeats ? Arity::any : Arity::optional;
    options.push_back(
        {"--" + option.name, option.placeholder, option.help, option.is_switch() ? Arity::flag : with_value});
  }
  return options;
}

inline TypedOptions typed_run_options(Front front, const Arguments& arguments) {
  TypedOptions typed;
  for (const RunOption& option : run_options_for(front)) {
    if (!arguments.has("--" + option.name)) continue;
    typed[option.name] = option.is_switch() ? RunOption::Texts{"true"} : arguments.values.at("--" + option.name);
  }
  return typed;
}

inline RunOptions run_options_of(Front front, const Arguments& arguments) {
  RunOptions options;
  options.set(front, typed_run_options(front, arguments));
  return options;
}

}  // namespace brokerage::cli
