#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// The fewest letters to add, drop, change or swap with a neighbour.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector distance(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& here = distance[i][j] = std::max(i, j);
      if (i == 0 || j == 0) continue;
      here = std::min(
          {distance[i - 1][j] + 1, distance[i][j - 1] + 1, distance[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        here = std::min(here, distance[i - 2][j - 2] + 1);
    }
  }
  return distance.back().back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const auto first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (;;) {
    const auto end = text.find(separator);
    parts.push_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  return fmt::format("{}", fmt::join(parts, separator));
}

std::string counted(Count count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool is_latin_capital = i > 0 && text[i - 1] == '\xC3' && byte >= 0x80 && byte <= 0x9E && byte != 0x97;
    if ((byte >= 'A' && byte <= 'Z') || is_latin_capital) lowered[i] = static_cast<char>(byte + 0x20);
  }
  return lowered;
}

std::string suggestion(std::string_view text, const std::vector<std::string>& names) {
  const std::string typed = lower_case(text.substr(0, 64));
  std::size_t least = typed.size() < 6 ? 2 : 3;
  std::vector<std::string> nearest;
  for (const auto& name : names) {
    const std::size_t distance = edit_distance(typed, name);
    if (distance < least) nearest.clear();
    if (distance < least || (distance == least && !nearest.empty())) nearest.push_back(name);
    least = std::min(least, distance);
  }
  return nearest.size() == 1 && nearest.front() != text ? fmt::format(" (did you mean {}?)", quote(nearest.front()))
                                                        : "";
}

std::string printable(std::string_view text) {
  std::string escaped;
  const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0; };
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (byte(i) == 0xC2 && byte(i + 1) >= 0x80 && byte(i + 1) <= 0x9F) {  // U+009B, for one, acts as ESC [ does.
      escaped += fmt::format("\\u{:04x}", byte(++i));
    } else {
      escaped += byte(i) < 0x20 || byte(i) == 0x7F ? fmt::format("\\x{:02x}", byte(i)) : std::string(1, text[i]);
    }
  }
  return escaped;
}

std::string quote(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 160);
  const auto continues_character = [&](std::size_t i) {
    return (static_cast<unsigned char>(text[i]) & 0xC0U) == 0x80U;
  };
  while (shown > 0 && shown < text.size() && continues_character(shown)) --shown;
  return fmt::format("'{}{}'", printable(text.substr(0, shown)), shown < text.size() ? "..." : "");
}

}  // namespace brokerage
