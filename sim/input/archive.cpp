#include <algorithm>
#include <array>
#include <clocale>
#include <filesystem>
#include <memory>
#include <new>
#include <span>
#include <vector>

#define ZLIB_CONST
#include <archive.h>
#include <archive_entry.h>
#include <boost/endian/conversion.hpp>
#include <bzlib.h>
#include <fmt/format.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <brokerage/sim/input/archive.hpp>
#include <brokerage/sim/input/detail/other_formats.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// Such as a gzip file in a tar archive that is compressed in turn.
constexpr int most_layers = 4;

/// Appends a piece of what the file `name` unpacks to, or throws an InputError if that passes `max_bytes`.
void append_unpacked(std::string& content, std::string_view piece, const std::string& name, std::size_t max_bytes) {
  if (content.size() + piece.size() > max_bytes)
    throw InputError(fmt::format("{} unpacks to more than the limit of {} MiB", quote(name), max_bytes >> 20));
  content.append(piece);
}

[[noreturn]] void refuse_as_damaged(const std::string& name, std::string_view cause) {
  throw InputError(fmt::format("cannot unpack {}: the file is damaged ({})", quote(name), printable(trim(cause))));
}

/// What one call of a decoder did.
struct DecoderStep {
  std::size_t read;
  std::size_t written;
  bool member_ended;
  const char* fault;  ///< Null if there is none.
};

/// Each of the four classes below decodes one member of a file.
class GzipMember {
 public:
  static constexpr std::string_view format = "gzip";
  static bool starts(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

  /// As for `gzip -t`, zeros may fill up the file.
  static std::size_t padding(std::string_view rest) {
    return rest.find_first_not_of('\0') == std::string_view::npos ? rest.size() : 0;
  }

  GzipMember() {
    if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }

  DecoderStep decode(std::string_view in, std::span<char> out) {
    stream_.next_in = reinterpret_cast<const Bytef*>(in.data());
    stream_.avail_in = in.size();
    stream_.next_out = reinterpret_cast<Bytef*>(out.data());
    stream_.avail_out = out.size();
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    return {in.size() - stream_.avail_in, out.size() - stream_.avail_out, status == Z_STREAM_END, stream_.msg};
  }

 private:
  z_stream stream_{};
  std::unique_ptr<z_stream, decltype(&inflateEnd)> owner_{&stream_, inflateEnd};
};

class Bzip2Member {
 public:
  static constexpr std::string_view format = "bzip2";
  static bool starts(std::string_view bytes) {
    return bytes.starts_with("BZh") && bytes.size() > 4 &&
           (bytes[4] == '1' || bytes[4] == '\x17');  // A block, or the end.
  }
  static std::size_t padding(std::string_view rest) { return GzipMember::padding(rest); }

  Bzip2Member() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  DecoderStep decode(std::string_view in, std::span<char> out) {
    stream_.next_in = const_cast<char*>(in.data());  // It is only read.
    stream_.avail_in = in.size();
    stream_.next_out = out.data();
    stream_.avail_out = out.size();
    const int status = BZ2_bzDecompress(&stream_);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    return {in.size() - stream_.avail_in, out.size() - stream_.avail_out, status == BZ_STREAM_END,
            status < 0 ? "corrupt data" : nullptr};
  }

 private:
  bz_stream stream_{};
  std::unique_ptr<bz_stream, decltype(&BZ2_bzDecompressEnd)> owner_{&stream_, BZ2_bzDecompressEnd};
};

class XzMember {
 public:
  static constexpr std::string_view format = "xz";
  static bool starts(std::string_view bytes) { return bytes.starts_with("\3757zXZ"); }

  /// Zeros may follow any member, in fours.
  static std::size_t padding(std::string_view rest) {
    return std::min(rest.find_first_not_of('\0'), rest.size()) / 4 * 4;
  }

  XzMember() {
    if (lzma_stream_decoder(&stream_, UINT64_MAX, 0) != LZMA_OK) throw std::bad_alloc();
  }

  DecoderStep decode(std::string_view in, std::span<char> out) {
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(in.data());
    stream_.avail_in = in.size();
    stream_.next_out = reinterpret_cast<std::uint8_t*>(out.data());
    stream_.avail_out = out.size();
    const lzma_ret status = lzma_code(&stream_, LZMA_RUN);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    return {in.size() - stream_.avail_in, out.size() - stream_.avail_out, status == LZMA_STREAM_END,
            status == LZMA_OK || status == LZMA_STREAM_END ? nullptr : "corrupt data"};
  }

 private:
  lzma_stream stream_{};
  std::unique_ptr<lzma_stream, decltype(&lzma_end)> owner_{&stream_, lzma_end};
};

class ZstdMember {
 public:
  static constexpr std::string_view format = "Zstandard";

  /// The second form is a frame to skip, with which pzstd starts.
  static bool starts(std::string_view bytes) {
    return bytes.starts_with("\x28\xB5\x2F\xFD") ||
           (bytes.size() > 3 && (bytes[0] & 0xF0) == 0x50 && bytes.substr(1, 3) == "\x2A\x4D\x18");
  }
  static std::size_t padding(std::string_view /*rest*/) { return 0; }

  ZstdMember() {
    if (!stream_) throw std::bad_alloc();
    // For files made with --long.
    ZSTD_DCtx_setParameter(stream_.get(), ZSTD_d_windowLogMax, ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

  DecoderStep decode(std::string_view in, std::span<char> out) {
    ZSTD_inBuffer from = {in.data(), in.size(), 0};
    ZSTD_outBuffer to = {out.data(), out.size(), 0};
    const std::size_t status = ZSTD_decompressStream(stream_.get(), &to, &from);
    return {from.pos, to.pos, status == 0, ZSTD_isError(status) != 0 ? ZSTD_getErrorName(status) : nullptr};
  }

 private:
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> stream_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

template <class Member>
std::string all_members(std::string_view rest, const std::string& name, std::size_t max_bytes) {
  constexpr std::size_t most_at_once = 1 << 30;  // zlib and bzip2 count in 32 bits.
  const auto refuse = [&](std::string_view cause) {
    refuse_as_damaged(name, fmt::format("{}: {}", Member::format, cause));
  };
  std::string content;
  std::array<char, 1 << 16> buffer{};
  for (; !rest.empty(); rest.remove_prefix(Member::padding(rest))) {
    if (!Member::starts(rest)) refuse("other bytes follow the packed data");
    Member member;
    for (DecoderStep step = {}; !step.member_ended; rest.remove_prefix(step.read)) {
      step = member.decode(rest.substr(0, most_at_once), buffer);
      if (step.fault != nullptr) refuse(step.fault);
      if (step.read + step.written == 0 && !step.member_ended) refuse("the data end too soon");
      append_unpacked(content, {buffer.data(), step.written}, name, max_bytes);
    }
  }
  return content;
}

/// The content of a gzip, bzip2, xz or Zstandard file, of one member or several; nothing if the bytes are none of
/// these. Damage, a cut, further bytes at the end, or more than `max_bytes` of content is an InputError.
///
/// Each format is read by its own library, since libarchive passes over gzip's checksum and over stray bytes.
std::optional<std::string> decompressed(std::string_view bytes, const std::string& name, std::size_t max_bytes) {
  if (GzipMember::starts(bytes)) return all_members<GzipMember>(bytes, name, max_bytes);
  if (Bzip2Member::starts(bytes)) return all_members<Bzip2Member>(bytes, name, max_bytes);
  if (XzMember::starts(bytes)) return all_members<XzMember>(bytes, name, max_bytes);
  if (ZstdMember::starts(bytes)) return all_members<ZstdMember>(bytes, name, max_bytes);
  return std::nullopt;
}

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
