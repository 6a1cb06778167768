#pragma once

#include <string>

namespace brokerage {

/// The content of a compressed file, or of the one file in a zip or tar archive, also one within another. Other bytes
/// come back as they are. Damage, or more than `max_bytes` of content, is an InputError that holds `name`.
std::string unpacked(std::string bytes, const std::string& name, std::size_t max_bytes);

}  // namespace brokerage
