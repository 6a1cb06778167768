// Formats that are not read. They are recognised only so that a refusal can name them, as in "an Excel workbook (xls)".
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace brokerage {

std::optional<std::string_view> binary_format_of(std::string_view bytes);

/// JSON, HTML or XML, by how decoded text starts.
std::optional<std::string_view> text_format_of(std::string_view text);

/// The format that is a zip archive with a file of this path.
std::optional<std::string_view> format_with_member(std::string_view path);

/// What follows the file's name in the refusal.
std::string refusal_of(std::string_view format);

}  // namespace brokerage
