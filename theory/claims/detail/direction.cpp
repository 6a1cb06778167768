#include <algorithm>
#include <cctype>

#include <brokerage/theory/claims/detail/direction.hpp>

namespace brokerage {
namespace {

/// Takes one character off the front, or a whole command such as \le.
std::string_view take_tex_token(std::string_view& tex) {
  std::size_t size = 1;
  while (tex.front() == '\\' && size < tex.size() && std::isalpha(static_cast<unsigned char>(tex[size])) != 0) ++size;
  const std::string_view token = tex.substr(0, size);
  tex.remove_prefix(size);
  return token;
}

}  // namespace

Direction direction_of(std::string_view tex) {
  bool rises = false;
  bool falls = false;
  for (int depth = 0; !tex.empty();) {
    const std::string_view token = take_tex_token(tex);
    const auto is = [&](std::initializer_list<std::string_view> kind) {
      return std::find(kind.begin(), kind.end(), token) != kind.end();
    };
    if (is({"(", "[", "{"})) ++depth;
    if (is({")", "]", "}"})) --depth;
    if (depth > 0) continue;
    if (is({"\\implies"})) rises = falls = false;
    if (is({"<", "\\le", "\\leq"})) rises = true;
    if (is({">", "\\ge", "\\geq"})) falls = true;
  }
  if (!falls) return Direction::rising;
  return rises ? Direction::mixed : Direction::falling;
}

}  // namespace brokerage
