#include <array>
#include <filesystem>
#include <memory>
#include <vector>

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <brokerage/sim/input/archive.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// Folders, and the hidden files that a Mac adds, are no data.
bool is_data(archive_entry* entry, const std::string& path) {
  return archive_entry_filetype(entry) == AE_IFREG && !std::filesystem::path(path).filename().string().starts_with('.');
}

[[noreturn]] void refuse_as_damaged(archive* reader, const std::string& name) {
  const char* cause = archive_error_string(reader);
  throw InputError(
      fmt::format("cannot unpack {}: {}", quote(name), printable(trim(cause != nullptr ? cause : "it is damaged"))));
}

std::string current_member(archive* reader, const std::string& name, std::size_t max_bytes) {
  std::string content;
  std::array<char, 1 << 16> buffer{};
  while (const auto count = archive_read_data(reader, buffer.data(), buffer.size())) {
    if (count < 0) refuse_as_damaged(reader, name);
    if (content.size() + count > max_bytes)
      throw InputError(fmt::format("{} unpacks to more than the limit of {} MiB", quote(name), max_bytes >> 20));
    content.append(buffer.data(), count);
  }
  return content;
}

}  // namespace

std::string unpacked(std::string bytes, const std::string& name, std::size_t max_bytes) {
  const bool is_zip = bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
  if (!is_zip && !bytes.starts_with("\x1F\x8B")) return bytes;

  const std::unique_ptr<archive, decltype(&archive_read_free)> owner(archive_read_new(), archive_read_free);
  archive* reader = owner.get();
  if (is_zip) {
    archive_read_support_format_zip(reader);
  } else {
    archive_read_support_filter_gzip(reader);
    archive_read_support_format_raw(reader);
    archive_read_support_format_empty(reader);
  }
  if (archive_read_open_memory(reader, bytes.data(), bytes.size()) != ARCHIVE_OK) refuse_as_damaged(reader, name);

  std::string content;
  std::vector<std::string> members;
  archive_entry* entry = nullptr;
  for (int status = 0; members.size() < 2 && (status = archive_read_next_header(reader, &entry)) != ARCHIVE_EOF;) {
    if (status < ARCHIVE_WARN) refuse_as_damaged(reader, name);
    const std::string path = archive_entry_pathname(entry) != nullptr ? archive_entry_pathname(entry) : "?";
    if (is_zip && !is_data(entry, path)) continue;
    members.push_back(quote(path));
    if (members.size() == 1) content = current_member(reader, name, max_bytes);
  }
  if (members.size() > 1) {
    throw InputError(
        fmt::format("{} holds several files, such as {}; unpack the one to read, or save a spreadsheet as CSV",
                    quote(name), join(members, " and ")));
  }
  return content;
}

}  // namespace brokerage
