#include <algorithm>
#include <array>
#include <memory>
#include <new>
#include <span>

#define ZLIB_CONST
#include <bzlib.h>
#include <fmt/format.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <brokerage/sim/input/detail/compression.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// What one call of a decoder did.
struct Decoded {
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

  Decoded decode(std::string_view in, std::span<char> out) {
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

  Decoded decode(std::string_view in, std::span<char> out) {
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

  Decoded decode(std::string_view in, std::span<char> out) {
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

  Decoded decode(std::string_view in, std::span<char> out) {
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
    for (Decoded step = {}; !step.member_ended; rest.remove_prefix(step.read)) {
      step = member.decode(rest.substr(0, most_at_once), buffer);
      if (step.fault != nullptr) refuse(step.fault);
      if (step.read + step.written == 0 && !step.member_ended) refuse("the data end too soon");
      append_unpacked(content, {buffer.data(), step.written}, name, max_bytes);
    }
  }
  return content;
}

}  // namespace

std::optional<std::string> decompressed(std::string_view bytes, const std::string& name, std::size_t max_bytes) {
  if (GzipMember::starts(bytes)) return all_members<GzipMember>(bytes, name, max_bytes);
  if (Bzip2Member::starts(bytes)) return all_members<Bzip2Member>(bytes, name, max_bytes);
  if (XzMember::starts(bytes)) return all_members<XzMember>(bytes, name, max_bytes);
  if (ZstdMember::starts(bytes)) return all_members<ZstdMember>(bytes, name, max_bytes);
  return std::nullopt;
}

void append_unpacked(std::string& content, std::string_view piece, const std::string& name, std::size_t max_bytes) {
  if (content.size() + piece.size() > max_bytes)
    throw InputError(fmt::format("{} unpacks to more than the limit of {} MiB", quote(name), max_bytes >> 20));
  content.append(piece);
}

void refuse_as_damaged(const std::string& name, std::string_view cause) {
  throw InputError(fmt::format("cannot unpack {}: the file is damaged ({})", quote(name), printable(trim(cause))));
}

}  // namespace brokerage
