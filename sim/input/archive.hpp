#pragma once

#include <string>

namespace brokerage {

/// The content of a gzip file, or of the one file in a zip archive, by libarchive. Other bytes come back as they are.
/// More than `max_bytes` of content is an InputError, which starts with `name`.
std::string unpacked(std::string bytes, const std::string& name, std::size_t max_bytes);

}  // namespace brokerage
