#pragma once

#include <filesystem>
#include <string>

namespace brokerage {

/// Bytes as people save them, as UTF-8 with \n for every line ending. UTF-8 and UTF-16 are known by their byte-order
/// mark or their shape; what is neither is Windows-1252. `name` is for the InputError.
std::string decode_text(std::string bytes, const std::string& name);

/// How messages call the file.
inline std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : path.string();
}

/// Reads, unpacks and decodes a file, or standard input for "-". More than `max_bytes` is an InputError.
std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes);

struct DecodedText {
  std::string text;
  bool by_default_code_page = false;  ///< It is not Unicode, and Windows-1252 was a guess.
};

/// The same in a given encoding, unless that is empty.
DecodedText read_text_file(const std::filesystem::path& path, std::size_t max_bytes, const std::string& encoding);

}  // namespace brokerage
