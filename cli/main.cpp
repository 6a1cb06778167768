#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstring>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <brokerage/cli/command.hpp>
#include <brokerage/sim/input/written_number.hpp>
#include <brokerage/sim/output/detail/drafts.hpp>
#include <brokerage/sim/output/manifest.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

enum Status : int { success = 0, check_failed = 1, bad_input = 2, internal_error = 3 };

Command root_command() {
  return {"brokerage",
          "Reproduces and checks Cesari and Colomboni's \"Trading Volume Maximization with Online Learning\".",
          "verify theorem-4\n"
          "simulate --broker mbs --broker bracket --market beta:2,1 --horizon 1e6\n"
          "replay bids.csv --column max_bid --tick 0.01\n"
          "start shop.db --broker auto-bits --range 0,300 --tick 0.01",
          {},
          nullptr,
          {list_command(), market_command(), simulate_command(), exact_command(), lower_bound_command(),
           sharp_constant_command(), verify_command(), reproduce_command(), sweep_command(), replay_command(),
           start_command(), price_command(), step_command(), undo_command(), status_command()}};
}

void declare(CLI::App& app, const Command& command) {
  std::string footer;
  for (const auto example : split(command.example, '\n')) footer += fmt::format("Example: brokerage {}\n", example);
  app.footer(footer + "Exit status: 0 success, 1 a check failed, 2 bad input.");
  app.allow_extras();  // Reported by run(), together with what is allowed.
  for (const auto& option : command.options) {
    if (option.arity == Arity::flag) {
      app.add_flag(option.name)->description(option.help);
      continue;
    }
    const std::string help = option.help + (option.fallback.empty() ? "" : " (default: " + option.fallback + ")");
    auto* declared = app.add_option(option.name)->description(help)->type_name(option.placeholder);
    declared->required(option.arity == Arity::required || option.arity == Arity::at_least_one);
    if (option.arity == Arity::any || option.arity == Arity::at_least_one) {
      declared->take_all();
      if (declared->get_positional()) declared->expected(-1)->allow_extra_args();
    }
  }
  if (command.run != nullptr) app.add_flag("--json")->description("Print one JSON object instead of a summary");
  app.require_subcommand(0, 1);
  for (const auto& sub : command.subcommands) declare(*app.add_subcommand(sub.name, sub.summary), sub);
}

std::vector<std::string> choices_of(const Command& command) {
  std::vector<std::string> names;
  for (const auto& sub : command.subcommands) names.push_back(sub.name);
  for (const auto& option : command.options) names.push_back(option.name);
  if (command.run != nullptr) names.emplace_back("--json");
  return names;
}

Arguments arguments_of(const CLI::App& app, const Command& command) {
  Arguments arguments;
  for (const auto& option : command.options) {
    auto& values = arguments.values[option.name] = app.get_option(option.name)->results();
    if (values.empty() && !option.fallback.empty()) values.push_back(option.fallback);
  }
  return arguments;
}

/// All text for a person passes through here, so that no name or value of a user's can steer the terminal.
std::string printable_lines(std::string_view text) {
  std::string lines;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    lines += printable(text.substr(0, end)) + "\n";
    text.remove_prefix(end + 1);
  }
  return lines + printable(text);
}

int run(const CLI::App& app, const Command& command) {
  std::vector<std::string> extras = app.remaining();
  std::erase(extras, "--");  // It only ends the options.
  if (!extras.empty()) {
    throw InputError(fmt::format("unexpected {}{}; {} takes {}", quote(extras.front()),
                                 suggestion(extras.front(), choices_of(command)), command.name,
                                 join(choices_of(command), ", ")));
  }
  for (const auto& sub : command.subcommands) {
    if (app.got_subcommand(sub.name)) return run(*app.get_subcommand(sub.name), sub);
  }
  if (command.run == nullptr) {
    throw InputError(fmt::format("{} needs one of {}; see --help", command.name, join(choices_of(command), ", ")));
  }
  const Outcome outcome = command.run(arguments_of(app, command));
  for (const auto& notice : outcome.notices) fmt::print(stderr, "brokerage: notice: {}\n", printable(notice));
  const std::string output =
      app.count("--json") > 0 && !outcome.json.is_null() ? to_text(outcome.json) : printable_lines(outcome.text);
  if (std::fwrite(output.data(), 1, output.size(), stdout) != output.size() || std::fflush(stdout) != 0) {
    throw InputError(fmt::format("cannot write to standard output: {}{}{}", std::strerror(errno),
                                 outcome.kept.empty() ? "" : "; ", outcome.kept));
  }
  for (const auto& failure : outcome.failures) fmt::print(stderr, "brokerage: FAILED: {}\n", printable(failure));
  return outcome.failures.empty() ? success : check_failed;
}

/// From the last to the first, as CLI11 takes them. It knows -0.5 for a number, but would take -.5 for a flag.
std::vector<std::string> words_of(int argc, char** argv) {
  std::vector<std::string> words(std::reverse_iterator(argv + argc), std::reverse_iterator(argv + 1));
  for (std::string& word : words) {
    if (word.starts_with("-.") && is_number(word)) word.insert(1, "0");
  }
  return words;
}

int parse_and_run(int argc, char** argv) {
  const Command root = root_command();
  CLI::App app(root.summary, root.name);
  declare(app, root);
  app.set_version_flag("--version", "brokerage " + version());
  try {
    if (argc == 1) return app.exit(CLI::CallForHelp());
    app.parse(words_of(argc, argv));
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see --help", error.what()));
  }
  return run(app, root);
}

int complain(const char* kind, const char* message, Status status) {
  static_cast<void>(std::fprintf(stderr, "brokerage: %s%s\n", kind, printable(message).c_str()));
  return status;
}

}  // namespace
}  // namespace brokerage::cli

int main(int argc, char** argv) {
  namespace cli = brokerage::cli;
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // A limit on file size then shows as a failed write.
  brokerage::remove_drafts_on_signals();
  try {
    return cli::parse_and_run(argc, argv);
  } catch (const brokerage::InputError& error) {
    return cli::complain("", error.what(), cli::bad_input);
  } catch (const std::bad_alloc&) {
    return cli::complain("", "out of memory; try a shorter horizon or fewer threads", cli::internal_error);
  } catch (const std::exception& error) {
    return cli::complain("internal error: ", error.what(), cli::internal_error);
  }
}
