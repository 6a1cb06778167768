#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

#include <fmt/core.h>
#include <iconv.h>

#include <brokerage/sim/input/huge_pages.hpp>
#include <brokerage/sim/input/text_file.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// As UTF-8, or nothing if the bytes are not valid in that encoding.
std::optional<std::string> recode(std::string& bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    throw InputError(fmt::format("this system's iconv lacks {}", encoding));
  const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);
  std::string text;
  reserve_on_huge_pages(text, bytes.size());
  std::array<char, 1 << 16> buffer{};
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    if (iconv(opened, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno != E2BIG)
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

std::optional<std::string> as_utf8(std::string bytes) {
  if (const char* wide = wide_encoding_of(bytes)) return recode(bytes, wide);
  if (std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c < 0x80; })) return bytes;
  if (auto text = recode(bytes, "UTF-8")) return text;
  return bytes.starts_with("\xEF\xBB\xBF") ? std::nullopt : recode(bytes, "WINDOWS-1252");
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name) {
  auto decoded = as_utf8(std::move(bytes));
  if (!decoded || decoded->find('\0') != std::string::npos) {
    throw InputError(fmt::format(
        "{} is not text in UTF-8, UTF-16 or Windows-1252; save it as plain text in one of these", quote(name)));
  }
  std::string& text = *decoded;
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  return std::move(text);
}

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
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
  return decode_text(std::move(bytes), name);
}

}  // namespace brokerage
