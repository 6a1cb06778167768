#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

#include <fmt/format.h>
#include <iconv.h>

#include <brokerage/sim/input/archive.hpp>
#include <brokerage/sim/input/detail/other_formats.hpp>
#include <brokerage/sim/input/huge_pages.hpp>
#include <brokerage/sim/input/text_file.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// To UTF-8. Python's spellings, such as latin-1 and utf-8-sig, work too.
iconv_t open_converter(const std::string& encoding) {
  std::string plain = lower_case(encoding);
  std::erase_if(plain, [](char c) { return c == '-' || c == '_'; });
  for (const auto& name : {encoding, plain == "utf8sig" ? "UTF-8" : plain}) {
    if (name.empty() || name.find('/') != std::string::npos) break;  // A suffix such as //IGNORE would drop characters.
    iconv_t converter = iconv_open("UTF-8", name.c_str());
    if (converter != (iconv_t)-1) return converter;  // NOLINT(performance-no-int-to-ptr): POSIX's value for a failure.
  }
  throw InputError(
      fmt::format("the encoding {} is unknown here; `iconv -l` lists those that --encoding takes", quote(encoding)));
}

/// As UTF-8, or nothing if the bytes are not valid in that encoding.
std::optional<std::string> recode(std::string& bytes, const std::string& encoding) {
  iconv_t converter = open_converter(encoding);  // A pointer on some systems, and a number on others.
  const auto close = [](iconv_t* opened) { iconv_close(*opened); };
  const std::unique_ptr<iconv_t, decltype(close)> owner(&converter, close);
  std::string text;
  reserve_on_huge_pages(text, bytes.size());
  std::array<char, 1 << 16> buffer{};
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    if (iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno != E2BIG)
      return std::nullopt;
    text.append(buffer.data(), out);
  }
  return text;
}

/// Without a mark, UTF-16 shows in the zero bytes beside its ASCII characters.
const char* wide_encoding_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const auto start = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros = {0, 0};
  for (std::size_t i = 0; i < start.size(); ++i) zeros.at(i % 2) += static_cast<std::size_t>(start[i] == '\0');
  if (8 * std::max(zeros[0], zeros[1]) <= start.size()) return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::optional<std::string> as_unicode(std::string& bytes) {
  if (const char* wide = wide_encoding_of(bytes)) return recode(bytes, wide);
  if (std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c < 0x80; })) return std::move(bytes);
  return recode(bytes, "UTF-8");
}

DecodedText decode(std::string bytes, const std::string& name, const std::string& encoding) {
  const bool is_marked = wide_encoding_of(bytes) != nullptr || bytes.starts_with("\xEF\xBB\xBF");
  auto decoded = encoding.empty() ? as_unicode(bytes) : recode(bytes, encoding);
  const bool by_default_code_page = !decoded && encoding.empty() && !is_marked;
  if (by_default_code_page) decoded = recode(bytes, "WINDOWS-1252");
  if (!decoded || decoded->find('\0') != std::string::npos) {
    throw InputError(fmt::format("{} is not text in {}; name its encoding with --encoding, or save it as plain text",
                                 quote(name), encoding.empty() ? "UTF-8, UTF-16 or Windows-1252" : quote(encoding)));
  }
  std::string& text = *decoded;
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  return {std::move(text), by_default_code_page};
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name) { return decode(std::move(bytes), name, "").text; }

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
  return read_text_file(path, max_bytes, "").text;
}

DecodedText read_text_file(const std::filesystem::path& path, std::size_t max_bytes, const std::string& encoding) {
  const bool is_stdin = path == "-";
  const std::string name = input_name(path);
  const auto unreadable = [&] {
    return InputError(fmt::format("cannot read {}: {}", quote(name), std::generic_category().message(errno)));
  };
  const auto too_large = [&] {
    return InputError(fmt::format("{} is larger than the limit of {} MiB", quote(name), max_bytes >> 20));
  };
  const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(is_stdin ? nullptr : std::fopen(path.c_str(), "rb"), close);
  std::FILE* file = is_stdin ? stdin : opened.get();
  if (file == nullptr) throw unreadable();

  std::string bytes;
  std::error_code unknown;
  if (const auto size = std::filesystem::file_size(path, unknown); !is_stdin && !unknown) {
    if (size > max_bytes) throw too_large();
    reserve_on_huge_pages(bytes, size);
  }
  std::array<char, 1 << 16> buffer{};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file)) {
    if (bytes.size() + count > max_bytes) throw too_large();
    bytes.append(buffer.data(), count);
  }
  if (std::ferror(file) != 0) throw unreadable();
  bytes = unpacked(std::move(bytes), name, max_bytes);
  if (const auto format = binary_format_of(bytes)) throw InputError(quote(name) + " " + refusal_of(*format));
  return decode(std::move(bytes), name, encoding);
}

}  // namespace brokerage
