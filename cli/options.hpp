// Options that several commands share.
#pragma once

#include <brokerage/cli/command.hpp>
#include <brokerage/sim/engine.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage::cli {

inline Option broker_option() { return {"--broker", "NAME", "A broker; see `brokerage list`", Arity::required}; }

inline Option market_option() {
  return {"--market", "SPEC", "A market, such as tilt:0.3; see `brokerage list`", Arity::required};
}

inline Option horizon_option() { return {"--horizon", "T", "The number of rounds, such as 1e6", Arity::required}; }

inline Option seed_option() {
  return {"--seed", "S", "Fixes all random numbers", Arity::optional, std::to_string(default_seed)};
}

inline Option tick_option() {
  return {"--tick", "STEP", "Round every price down to a multiple of STEP, in the units of the data"};
}

inline Option threads_option() { return {"--threads", "N", "At most this many threads (default: all cores)"}; }

inline Option out_option(const char* fallback) {
  return {"--out", "DIR", "The folder to write to; finished cells are kept there, so a rerun continues",
          Arity::optional, fallback};
}

inline Count horizon_of(const Arguments& arguments) { return arguments.count("--horizon", {1, max_horizon}); }

inline std::uint64_t seed_of(const Arguments& arguments) { return parse_seed(arguments.text("--seed"), "--seed"); }

inline std::optional<Rational> tick_of(const Arguments& arguments) {
  return arguments.has("--tick") ? std::optional(parse_tick(arguments.text("--tick"))) : std::nullopt;
}

inline Count threads_of(const Arguments& arguments) {
  return arguments.has("--threads") ? arguments.count("--threads", {1, max_threads}) : 0;
}

}  // namespace brokerage::cli
