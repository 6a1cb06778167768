// Unicode spells some texts in several ways. A text that is not UTF-8 is left as it is.
#pragma once

#include <string>
#include <string_view>

namespace brokerage {

/// One spelling for texts that are the same, such as é and an e followed by its accent: the form NFC.
std::string composed(std::string_view text);

/// One spelling for texts that differ only in case, width or invisible marks: the form NFKC_Casefold.
std::string folded(std::string_view text);

}  // namespace brokerage
