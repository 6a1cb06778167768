#include <array>
#include <clocale>
#include <filesystem>
#include <memory>
#include <vector>

#include <archive.h>
#include <archive_entry.h>
#include <boost/endian/conversion.hpp>
#include <fmt/format.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <brokerage/sim/input/archive.hpp>
#include <brokerage/sim/input/detail/compression.hpp>
#include <brokerage/sim/input/detail/other_formats.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// Such as a gzip file in a tar archive that is compressed in turn.
constexpr int most_layers = 4;

/// libarchive loses a name that the thread's locale cannot spell. While this lives, that locale has UTF-8.
class Utf8Locale {
 public:
  Utf8Locale() {
    for (const char* name : {"C.UTF-8", "en_US.UTF-8"}) {
      if (utf8_ == locale_t{}) utf8_ = newlocale(LC_CTYPE_MASK, name, locale_t{});
    }
    previous_ = uselocale(utf8_);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(previous_);
    if (utf8_ != locale_t{}) freelocale(utf8_);
  }

 private:
  locale_t utf8_{};
  locale_t previous_{};
};

/// Folders, and the hidden files that a Mac adds, are no data.
bool is_data(archive_entry* entry, const std::string& path) {
  return archive_entry_filetype(entry) == AE_IFREG && !path.starts_with("__MACOSX/") &&
         !std::filesystem::path(path).filename().string().starts_with('.');
}

[[noreturn]] void refuse_archive(archive* reader, const std::string& name) {
  const std::string cause = archive_error_string(reader) != nullptr ? archive_error_string(reader) : "corrupt data";
  if (cause.starts_with("Unsupported"))
    throw InputError(fmt::format("cannot unpack {}: {}", quote(name), printable(cause)));
  refuse_as_damaged(name, cause);
}

std::string current_member(archive* reader, archive_entry* entry, const std::string& name, std::size_t max_bytes) {
  if (archive_entry_is_encrypted(entry) != 0)
    throw InputError(fmt::format("cannot unpack {}: it needs a password; unpack it first", quote(name)));
  std::string content;
  std::array<char, 1 << 16> buffer{};
  while (const auto count = archive_read_data(reader, buffer.data(), buffer.size())) {
    if (count < 0) refuse_archive(reader, name);
    append_unpacked(content, {buffer.data(), static_cast<std::size_t>(count)}, name, max_bytes);
  }
  return content;
}

bool is_tar(std::string_view bytes) {
  return bytes.size() > 262 && bytes.substr(257, 5) == "ustar" && bytes.find('\0') < 257;
}

/// libarchive passes over rows that were appended to a zip, and over the first of two zips that were joined. The record
/// that ends a zip shows both: it gives the place and size of the list of files before it, and the size of a comment.
void require_one_whole_zip(std::string_view bytes, const std::string& name) {
  constexpr std::size_t record_size = 22;
  const std::size_t record = bytes.rfind("PK\5\6");
  if (record == std::string_view::npos || record + record_size > bytes.size())
    refuse_as_damaged(name, "zip: its end is missing");
  const auto* fields = reinterpret_cast<const unsigned char*>(bytes.data() + record);
  if (bytes.find_first_not_of('\0', record + record_size + boost::endian::load_little_u16(fields + 20)) !=
      std::string_view::npos)
    refuse_as_damaged(name, "zip: other bytes follow its end");
  const bool is_zip64 = record >= 20 && bytes.substr(record - 20).starts_with("PK\6\7");
  if (!is_zip64 && boost::endian::load_little_u32(fields + 12) + boost::endian::load_little_u32(fields + 16) != record)
    refuse_as_damaged(name, "zip: its list of files is out of place");
}

/// Nothing if the bytes are no archive. An archive that is cut may have lost files, so its end must be there.
std::optional<std::string> only_member(std::string_view bytes, const std::string& name, std::size_t max_bytes) {
  if (bytes.starts_with("PK\5\6")) return "";  // A zip of nothing.
  const bool is_zip = bytes.starts_with("PK\3\4");
  if (!is_zip && !is_tar(bytes)) return std::nullopt;
  if (is_zip) require_one_whole_zip(bytes, name);
  if (!is_zip && !bytes.ends_with(std::string(1024, '\0'))) refuse_as_damaged(name, "tar: its end is missing");

  const Utf8Locale locale;
  const std::unique_ptr<archive, decltype(&archive_read_free)> owner(archive_read_new(), archive_read_free);
  archive* reader = owner.get();
  (is_zip ? archive_read_support_format_zip_seekable : archive_read_support_format_tar)(reader);
  if (!is_zip) archive_read_set_options(reader, "read_concatenated_archives");
  if (archive_read_open_memory(reader, bytes.data(), bytes.size()) != ARCHIVE_OK)
    refuse_as_damaged(name, is_zip ? "zip: corrupt list of files" : "tar: corrupt header");

  std::string content;
  std::vector<std::string> members;
  archive_entry* entry = nullptr;
  for (int status = 0; (status = archive_read_next_header(reader, &entry)) != ARCHIVE_EOF;) {
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN) refuse_archive(reader, name);
    const std::string path = archive_entry_pathname(entry) != nullptr ? archive_entry_pathname(entry) : "?";
    if (const auto format = format_with_member(path)) throw InputError(quote(name) + " " + refusal_of(*format));
    if (!is_data(entry, path) || members.size() == 2) continue;
    members.push_back(quote(path));
    if (members.size() == 1) content = current_member(reader, entry, name, max_bytes);
  }
  if (members.size() > 1) {
    throw InputError(
        fmt::format("{} holds several files, such as {}; unpack the one to read", quote(name), join(members, " and ")));
  }
  return content;
}

}  // namespace

std::string unpacked(std::string bytes, const std::string& name, std::size_t max_bytes) {
  for (int layers = 0; layers <= most_layers; ++layers) {
    auto content = decompressed(bytes, name, max_bytes);
    if (!content) content = only_member(bytes, name, max_bytes);
    if (!content) return bytes;
    bytes = std::move(*content);
  }
  throw InputError(fmt::format("{} is packed more than the limit of {} times over", quote(name), most_layers));
}

}  // namespace brokerage
