#include <algorithm>

#include <fmt/format.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {

std::vector<Option> with_file_options(std::vector<Option> options, const std::set<std::string>& but) {
  const std::vector<Option> all = {
      {"--column", "NAME", "A file's column of valuations, by name or number; twice for a round in each row",
       Arity::any},
      {"--seller", "NAME", "In place of --column, a file's column of traders who can only sell"},
      {"--buyer", "NAME", "The column of those who can only buy; p trades if seller <= p <= buyer"},
      {"--missing", "WORD",
       "A word or number that marks a missing value, in place of NA and the like; repeat it for more", Arity::any},
      {"--range", "LO,HI", "A file's price range (default: 0,1 if all values fit, else their least and greatest)"},
      {"--delimiter", "MARK", "Between a file's fields: comma, semicolon, tab, |, blank or none (default: detected)"},
      {"--decimal", "MARK", "A file's decimal mark: point or comma (default: detected)"},
      {"--header", "LINE", "The line of a file's header, or none (default: detected)"},
      {"--rows", "FROM-TO", "The lines of a file that hold the values, such as 2-14 or 5- (default: all)"},
      {"--encoding", "NAME", "A file's encoding, such as big5 (default: UTF-8 or UTF-16, else Windows-1252)"}};
  std::copy_if(all.begin(), all.end(), std::back_inserter(options),
               [&](const Option& one) { return !but.contains(one.name); });
  return options;
}

ReadOptions read_options_of(const Arguments& arguments, const std::set<std::string>& but) {
  std::map<std::string, std::vector<std::string>> typed;
  for (const auto& name : ReadOptions::names()) {
    if (!but.contains("--" + name) && arguments.has("--" + name)) typed[name] = arguments.values.at("--" + name);
  }
  ReadOptions options;
  options.set_all(typed);
  return options;
}

std::filesystem::path trace_path(const Arguments& arguments, const std::vector<std::filesystem::path>& inputs) {
  const std::string& path = arguments.text("--trace");
  if (path == "-") throw InputError("--trace is '-'; it must name a file, such as /dev/stdout");
  require_unread({path}, inputs);
  return path;
}

Json read_json(const ReadSummary& read) {
  return {{"file", read.file},        {"column", read.column},   {"lines", {read.lines.first, read.lines.last}},
          {"used", read.used},        {"skipped", read.skipped}, {"least", read.least},
          {"greatest", read.greatest}};
}

std::string read_text(const ReadSummary& read) {
  return fmt::format("Read {}, {}, lines {} to {}: {} from {} to {}, and skipped {}\n", printable(read.file),
                     read.column, read.lines.first, read.lines.last, counted(read.used, "value"), read.least,
                     read.greatest, counted(read.skipped, "row"));
}

Outcome with_what_was_read(Outcome outcome, const OpenedSetting& opened) {
  outcome.notices = opened.notices;
  std::string text;
  for (const ReadSummary& read : opened.read) {
    if (text.empty()) outcome.json["read"] = read_json(read);
    if (opened.read.size() > 1) outcome.json["all_read"].push_back(read_json(read));
    text += read_text(read);
  }
  outcome.text.insert(0, text);
  return outcome;
}

OpenedSetting market_of(const Arguments& arguments, const std::string& option) {
  const std::string& spec = arguments.text(option);
  for (const auto& name : ReadOptions::names()) {
    if (arguments.has("--" + name) && !reads_a_file(spec)) {
      throw InputError(fmt::format("--{} goes only with a market file:PATH, and the market is {}", name, quote(spec)));
    }
  }
  return open_setting(spec, read_options_of(arguments));
}

}  // namespace brokerage::cli
