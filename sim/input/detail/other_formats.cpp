#include <array>

#include <fmt/format.h>

#include <brokerage/sim/input/detail/other_formats.hpp>
#include <brokerage/sim/input/records.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  std::string_view format;
};

/// Each holds a zero byte somewhere, which tells it from a table that starts with the same letters.
constexpr auto binary_signatures = std::to_array<Signature>({
    {"\xD0\xCF\x11\xE0", "an Excel workbook (xls) or another Office file"},
    {"\x09\x00\x04\x00"sv, "an Excel workbook (xls)"},
    {"\x09\x02\x06\x00"sv, "an Excel workbook (xls)"},
    {"\x09\x04\x06\x00"sv, "an Excel workbook (xls)"},
    {"PAR1", "a Parquet file"},
    {"ARROW1", "an Arrow (Feather) file"},
    {"FEA1", "an Arrow (Feather) file"},
    {"ORC\n", "an ORC file"},
    {"Obj\1", "an Avro file"},
    {"SQLite format 3", "an SQLite database"},
    {"\x89HDF", "an HDF5 file"},
    {"\x93NUMPY", "a NumPy array (npy)"},
    {"\x80\x02", "a Python pickle"},
    {"\x80\x03", "a Python pickle"},
    {"\x80\x04", "a Python pickle"},
    {"\x80\x05", "a Python pickle"},
    {"MATLAB ", "a MATLAB file"},
    {"X\n\0\0\0"sv, "an R file (rds)"},
    {"RDX", "an R file (RData)"},
    {"<stata_dta>", "a Stata file"},
    {"r\2\1\0"sv, "a Stata file"},
    {"s\2\1\0"sv, "a Stata file"},
    {"$FL", "an SPSS file"},
    {"\0\0\0\0\0\0\0\0\0\0\0\0\xC2\xEA\x81\x60"sv, "a SAS file"},
    {"7z\xBC\xAF", "a 7z archive"},
    {"Rar!\x1A", "a RAR archive"},
    {"\x04\x22\x4D\x18", "an LZ4 file"},
    {"LZIP\1", "an lzip file"},
    {"]\0\0"sv, "an LZMA file"},
});

/// No table starts like these.
constexpr auto sure_signatures = std::to_array<Signature>({
    {"%PDF-", "a PDF document"},
    {"\x1F\x9D", "a file packed by compress (Z)"},
});

constexpr auto markup_signatures = std::to_array<Signature>({
    {"<?xml", "XML"},
    {"<!doctype html", "HTML"},
    {"<html", "HTML"},
    {"<table", "HTML"},
});

constexpr auto member_signatures = std::to_array<Signature>({
    {"xl/workbook.xml", "an Excel workbook (xlsx)"},
    {"xl/workbook.bin", "an Excel workbook (xlsb)"},
    {"word/document.xml", "a Word document (docx)"},
    {"META-INF/manifest.xml", "an OpenDocument file (such as ods)"},
    {"Index/Document.iwa", "a Numbers or Pages document"},
});

template <class Signatures>
std::optional<std::string_view> format_among(const Signatures& signatures, std::string_view bytes) {
  for (const auto& [start, format] : signatures) {
    if (bytes.starts_with(start)) return format;
  }
  return std::nullopt;
}

/// A table may also start with a bracket, as in "[1] 2.5" or "[lot],bid".
bool starts_as_json(std::string_view text) {
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  const std::string_view inside = trim_cell(text.substr(1));
  if (text.starts_with('{')) return inside.starts_with('"') || inside == "}";
  if (inside.starts_with('{') || inside.starts_with('[')) return true;
  const std::size_t close = inside.find(']');
  const bool ends_a_line = close >= inside.size() - 1 || inside.substr(close + 1).starts_with("\n[");
  return ends_a_line && (inside.find_first_of("\"-0123456789]") == 0 || inside.starts_with("null"));
}

}  // namespace

std::optional<std::string_view> binary_format_of(std::string_view bytes) {
  const auto format = format_among(binary_signatures, bytes);
  return format && bytes.find('\0') != std::string_view::npos ? format : format_among(sure_signatures, bytes);
}

std::optional<std::string_view> text_format_of(std::string_view text) {
  text = trim_cell(text);
  if (starts_as_json(text)) return "JSON or JSON Lines";
  return format_among(markup_signatures, lower_case(text.substr(0, 16)));
}

std::optional<std::string_view> format_with_member(std::string_view path) {
  return format_among(member_signatures, path);
}

std::string refusal_of(std::string_view format) {
  return fmt::format("is {}, a format that is not read; save the values as CSV", format);
}

}  // namespace brokerage
