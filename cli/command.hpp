// How a command declares itself. Only main.cpp includes CLI11, which is slow to compile.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <brokerage/sim/output/json.hpp>
#include <brokerage/theory/numbers/count.hpp>

namespace brokerage::cli {

enum class Arity { flag, optional, required, any, at_least_one };

struct Option {
  std::string name;  ///< "--horizon", or a bare word for a positional argument.
  std::string placeholder;
  std::string help;
  Arity arity = Arity::optional;
  std::string fallback = {};  ///< The default, if there is one.
};

/// The command line's values, by option name, as typed.
struct Arguments {
  std::map<std::string, std::vector<std::string>> values;

  [[nodiscard]] bool has(const std::string& name) const { return !values.at(name).empty(); }
  [[nodiscard]] const std::string& text(const std::string& name) const { return values.at(name).at(0); }
  [[nodiscard]] Count count(const std::string& name, CountRange allowed) const {
    return parse_count(text(name), name, allowed);
  }
};

struct Outcome {                           // NOLINT(bugprone-exception-escape): nlohmann-json allocates as it destroys.
  Json json;                               ///< Printed with --json, unless it is null.
  std::string text;                        ///< Printed otherwise.
  std::vector<std::string> failures = {};  ///< Checks that failed: they go to standard error and make the status 1.
  std::vector<std::string> notices = {};   ///< What was skipped or assumed in the input: they go to standard error.
  std::string kept = {};                   ///< A change that stands even if the output cannot be written.
};

struct Command {
  std::string name;
  std::string summary;
  std::string example;  ///< Or several, a line each.
  std::vector<Option> options;
  Outcome (*run)(const Arguments&) = nullptr;  ///< Null for a command that only groups others.
  std::vector<Command> subcommands = {};
};

Command list_command();
Command market_command();
Command simulate_command();
Command exact_command();
Command lower_bound_command();
Command sharp_constant_command();
Command verify_command();
Command reproduce_command();
Command sweep_command();
Command replay_command();
Command start_command();
Command price_command();
Command step_command();
Command undo_command();
Command status_command();

}  // namespace brokerage::cli
