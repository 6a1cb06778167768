#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace brokerage {

/// The content of a gzip, bzip2, xz or Zstandard file, of one member or several; nothing if the bytes are none of
/// these. Damage, a cut, further bytes at the end, or more than `max_bytes` of content is an InputError.
///
/// Each format is read by its own library, since libarchive passes over gzip's checksum and over stray bytes.
std::optional<std::string> decompressed(std::string_view bytes, const std::string& name, std::size_t max_bytes);

/// Appends a piece of what the file `name` unpacks to, or throws an InputError if that passes `max_bytes`.
void append_unpacked(std::string& content, std::string_view piece, const std::string& name, std::size_t max_bytes);

[[noreturn]] void refuse_as_damaged(const std::string& name, std::string_view cause);

}  // namespace brokerage
