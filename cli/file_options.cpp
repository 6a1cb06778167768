#include <fmt/core.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {

std::vector<Option> with_file_options(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--column", "NAME", "A file's column of valuations, by name or number; twice for a round in each row",
        Arity::any},
       {"--range", "LO,HI", "A file's price range (default: 0,1 if all values fit, else their least and greatest)"},
       {"--delimiter", "MARK", "Between a file's fields: comma, semicolon, tab, | or none (default: detected)"},
       {"--decimal", "MARK", "A file's decimal mark: point or comma (default: detected)"},
       {"--header", "LINE", "The line of a file's header, or none (default: detected)"}});
  return options;
}

ReadOptions read_options_of(const Arguments& arguments) {
  ReadOptions options;
  for (const auto& name : ReadOptions::names()) {
    if (arguments.has("--" + name)) options.set(name, arguments.values.at("--" + name));
  }
  return options;
}

OpenedMarket market_of(const Arguments& arguments, const std::string& option) {
  const std::string& spec = arguments.text(option);
  for (const auto& name : ReadOptions::names()) {
    if (arguments.has("--" + name) && !is_file_market(spec)) {
      throw InputError(fmt::format("--{} goes only with a market file:PATH, and the market is {}", name, quote(spec)));
    }
  }
  return open_market(spec, read_options_of(arguments));
}

}  // namespace brokerage::cli
