#include <algorithm>
#include <array>
#include <string>

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <brokerage/sim/input/records.hpp>
#include <brokerage/sim/input/written_number.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

using namespace std::string_view_literals;

/// Differences and sums of values must not overflow.
constexpr double largest_value = 1e300;

/// The units. A sign that is part of a longer one comes after it.
constexpr std::array currencies = {"US $"sv, "US$"sv, "CA$"sv, "AU$"sv, "NZ$"sv, "HK$"sv, "A$"sv,  "C$"sv,  "R$"sv,
                                   "$"sv,    "€"sv,   "£"sv,   "¥"sv,   "￥"sv,  "₹"sv,   "₩"sv,   "₽"sv, "₺"sv,
                                   "₪"sv,    "₱"sv,   "₫"sv,   "₴"sv,   "₦"sv,   "฿"sv,   "Ft"sv,  "CZK"sv, "HUF"sv,
                                   "MXN"sv,  "ZAR"sv, "zł"sv,  "Kč"sv,  "kr."sv, "kr"sv,  "Fr."sv, "USD"sv, "EUR"sv,
                                   "GBP"sv,  "JPY"sv, "CHF"sv, "CAD"sv, "AUD"sv, "CNY"sv, "INR"sv, "BRL"sv, "SEK"sv,
                                   "NOK"sv,  "DKK"sv, "PLN"sv, "%"sv};

constexpr std::array group_separators = {"."sv, ","sv, " "sv, "'"sv, "’"sv, "\u00A0"sv, "\u2009"sv, "\u202F"sv};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const auto digits = text.substr(0, std::find_if_not(text.begin(), text.end(), is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

/// The digits, and what stands around them.
struct NumberParts {
  std::string_view body;
  std::string_view currency = {};
  int sign = 0;  ///< 0 if none is written.

  void take_sign() {
    if (sign != 0) return;
    if (take(body, "-") || take(body, "\u2212")) sign = -1;
    if (sign == 0 && take(body, "+")) sign = 1;
  }
};

NumberParts parts_of_number(std::string_view cell) {
  if (!cell.empty() && is_digit(cell.front()) && is_digit(cell.back())) return {cell};
  NumberParts number = {cell};
  std::string_view& body = number.body;
  if (cell.starts_with('(') && cell.ends_with(')')) number = {trim_cell(cell.substr(1, cell.size() - 2)), {}, -1};
  number.take_sign();
  for (const auto currency : currencies) {
    if (!take(body, currency)) {
      if (!body.ends_with(currency)) continue;
      body.remove_suffix(currency.size());
    }
    number.currency = currency;
    body = trim_cell(body);
    break;
  }
  number.take_sign();
  return number;
}

/// Moves the whole part to `digits`. Its last group has three digits, and the inner ones all three, or all two as in
/// India.
bool take_whole_part(std::string_view& text, DecimalMark mark, fmt::memory_buffer& digits) {
  digits.append(take_digits(text));
  if (text.empty() || text.front() == static_cast<char>(mark)) return true;
  const auto* separator = std::find_if(group_separators.begin(), group_separators.end(),
                                       [&](std::string_view candidate) { return text.starts_with(candidate); });
  if (separator == group_separators.end()) return true;
  const std::size_t lead = digits.size();
  if (lead == 0 || digits[0] == '0') return false;
  std::size_t inner = 0;
  std::size_t last = 0;
  while (take(text, *separator)) {
    if (inner != 0 && last != inner) return false;
    inner = last;
    const auto group = take_digits(text);
    digits.append(group);
    last = group.size();
    if (last != 2 && last != 3) return false;
  }
  return last == 3 && lead <= (inner == 0 ? 3 : inner);
}

/// From the first digit that is not 0 to the last, with any point between them.
std::string_view significant_part(std::string_view decimal) {
  decimal = decimal.substr(0, std::min(decimal.find('e'), decimal.find('E')));
  const auto is_significant = [](char c) { return c > '0'; };
  while (!decimal.empty() && !is_significant(decimal.front())) decimal.remove_prefix(1);
  while (!decimal.empty() && !is_significant(decimal.back())) decimal.remove_suffix(1);
  return decimal;
}

/// Whether the digits of `decimal`, its leading and trailing zeros aside, are those of the shortest decimal of `value`.
bool is_shortest(std::string_view decimal, double value) {
  std::array<char, 32> buffer{};
  const std::string_view shortest(buffer.data(), fmt::format_to(buffer.data(), "{}", value) - buffer.data());
  auto left = significant_part(decimal);
  auto right = significant_part(shortest);
  for (; !left.empty() && !right.empty(); left.remove_prefix(1), right.remove_prefix(1)) {
    if (left.front() == '.') left.remove_prefix(1);  // A digit follows it.
    if (right.front() == '.') right.remove_prefix(1);
    if (left.front() != right.front()) return false;
  }
  return left.empty() && right.empty();
}

/// Digits with a point and an exponent, but no sign.
std::optional<WrittenNumber> read_plain(std::string_view plain) {
  double value = 0;
  const char* end = plain.data() + plain.size();
  const auto [stop, error] = fast_float::from_chars(plain.data(), end, value);
  if (error != std::errc() || stop != end || value > largest_value) return std::nullopt;
  if (value == 0 && !significant_part(plain).empty()) return std::nullopt;  // It underflows.
  return WrittenNumber{value, {}, plain.size() > 15 && !is_shortest(plain, value)};
}

}  // namespace

std::optional<WrittenNumber> read_number(std::string_view cell, DecimalMark mark) {
  if (mark == DecimalMark::point && !cell.empty() && is_digit(cell.front())) {  // As nearly all cells are.
    if (const auto plain = read_plain(cell)) return plain;
  }
  const NumberParts number = parts_of_number(cell);
  std::string_view rest = number.body;
  fmt::memory_buffer plain;
  if (!take_whole_part(rest, mark, plain)) return std::nullopt;
  if (rest.starts_with(static_cast<char>(mark))) {
    rest.remove_prefix(1);
    plain.push_back('.');
    plain.append(take_digits(rest));
  }
  if (!rest.empty() && (plain.size() == 0 || (rest.front() != 'e' && rest.front() != 'E'))) return std::nullopt;
  plain.append(rest);

  const auto read = read_plain({plain.data(), plain.size()});
  if (!read) return std::nullopt;
  return WrittenNumber{number.sign < 0 && read->value > 0 ? -read->value : read->value, number.currency, read->rounded};
}

bool is_number(std::string_view cell) {
  return read_number(cell, DecimalMark::point) || read_number(cell, DecimalMark::comma);
}

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell.size() > 9 || is_digit(cell.back())) return false;
  constexpr std::array words = {"na"sv,   "n/a"sv,  "#n/a"sv, "<na>"sv,    "n.a."sv, "nan"sv,
                                "null"sv, "none"sv, "nil"sv,  "missing"sv, R"(\n)"sv};
  constexpr std::array signs = {"-"sv, "."sv, "?"sv, ":"sv, "–"sv, "—"sv, "―"sv, "\u2212"sv, "…"sv, "‥"sv, "⋯"sv};
  std::string_view rest = cell;
  while (std::any_of(signs.begin(), signs.end(), [&](std::string_view sign) { return take(rest, sign); })) {
  }
  return rest.empty() || std::find(words.begin(), words.end(), lower_case(cell)) != words.end();
}

std::optional<bool> read_answer(std::string_view cell) {
  const std::string word = lower_case(cell);
  if (word == "yes" || word == "y" || word == "true" || word == "1") return true;
  if (word == "no" || word == "n" || word == "false" || word == "0") return false;
  return std::nullopt;
}

bool is_unit(std::string_view cell) {
  if (cell.size() < 3 || is_number(cell)) return false;
  const bool is_bracketed = (cell.front() == '(' && cell.back() == ')') || (cell.front() == '[' && cell.back() == ']');
  return cell.find('=', 1) < cell.size() - 1 ||
         (is_bracketed && cell.find_first_not_of("0123456789.,+- ", 1) < cell.size() - 1);
}

bool is_spreadsheet_error(std::string_view cell) {
  const bool ends_as_one = cell.ends_with('!') || cell.ends_with('?');
  return cell.starts_with('#') && ends_as_one && cell.find(' ') == std::string_view::npos;
}

bool is_label(std::string_view cell) {
  if (is_missing(cell) || is_number(cell) || is_spreadsheet_error(cell)) return false;
  if (is_unit(cell)) return true;
  const std::string word = lower_case(parts_of_number(cell).body);
  if (word == "error" || word == "inf" || word == "infinity") return false;
  return word.empty() || !is_digit(word.front()) || word.find_first_of(" _") != std::string::npos;
}

}  // namespace brokerage
