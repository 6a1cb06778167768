#include <algorithm>

#include <fmt/format.h>

#include <brokerage/sim/input/mistake.hpp>
#include <brokerage/sim/sweep/toml_nesting.hpp>

namespace brokerage {
namespace {

/// The place of the last quote of the string that opens at `start`, or the end of the text.
std::size_t end_of_string(std::string_view toml, std::size_t start) {
  const char quote = toml[start];
  const std::string triple(3, quote);
  const std::string_view closer = std::string_view(triple).substr(0, toml.substr(start).starts_with(triple) ? 3 : 1);
  std::size_t i = start + closer.size();
  while (i < toml.size() && !toml.substr(i).starts_with(closer)) i += quote == '"' && toml[i] == '\\' ? 2 : 1;
  return closer.size() == 1 ? i : std::min(toml.find_first_not_of(quote, i), toml.size()) - 1;
}

}  // namespace

void require_shallow(std::string_view toml, Count limit) {
  Count brackets = 0;
  Count parts = 1;
  for (std::size_t i = 0; i < toml.size(); ++i) {
    const char c = toml[i];
    if (c == '"' || c == '\'') i = end_of_string(toml, i);
    if (c == '#') i = std::min(toml.find('\n', i), toml.size()) - 1;
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') --brackets;
    if (c == '.') ++parts;
    if (c == '=' || c == ',' || c == '\n') parts = 1;
    if (std::max(brackets, parts) > limit) {
      const auto above = toml.substr(0, i);
      throw Mistake{1 + std::count(above.begin(), above.end(), '\n'),
                    fmt::format("the nesting is deeper than the limit of {} levels", limit)};
    }
  }
}

}  // namespace brokerage
