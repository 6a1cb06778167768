#pragma once

#include <string>
#include <string_view>

namespace brokerage::cli {

/// A formula of the checks, as Unicode text for a terminal. A command that it does not know keeps its backslash.
std::string plain_formula(std::string_view tex);

/// Text with such formulas between dollar signs.
std::string plain_prose(std::string_view text);

}  // namespace brokerage::cli
