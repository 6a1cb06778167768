#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

std::string_view trim(std::string_view text);

/// The trimmed parts between separators; an empty text has one empty part.
std::vector<std::string_view> split(std::string_view text, char separator);

std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// "1 value" or "2 values".
std::string counted(Count count, std::string_view noun);

/// Lowers the ASCII letters and the Latin-1 ones, such as Ä and É.
std::string lower_case(std::string_view text);

/// " (did you mean 'fem'?)" if one of the names is a slip of the finger away from the text, and otherwise nothing.
std::string suggestion(std::string_view text, const std::vector<std::string>& names);

/// With control characters escaped, so that it stays on one line.
std::string printable(std::string_view text);

/// A user's text, fit for a one-line message: in quotes, control characters escaped, and shortened if very long.
std::string quote(std::string_view text);

}  // namespace brokerage
