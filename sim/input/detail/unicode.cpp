#include <algorithm>
#include <cstdlib>
#include <memory>
#include <vector>

#include <utf8proc.h>

#include <brokerage/sim/input/detail/unicode.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

bool is_plain_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; });
}

std::string normalised(std::string_view text, int options) {
  const std::vector<utf8proc_uint8_t> bytes(text.begin(), text.end());
  utf8proc_uint8_t* mapped = nullptr;
  const auto size = utf8proc_map(bytes.data(), std::ssize(bytes), &mapped,
                                 static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  return size < 0 ? std::string(text) : std::string(mapped, mapped + size);
}

}  // namespace

std::string composed(std::string_view text) { return is_plain_ascii(text) ? std::string(text) : normalised(text, 0); }

std::string folded(std::string_view text) {
  return is_plain_ascii(text) ? lower_case(text)
                              : normalised(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE);
}

}  // namespace brokerage
