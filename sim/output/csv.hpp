#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <vector>

namespace brokerage {

/// One field, ready to write. A number keeps all its digits, an absent one is empty, and text stays text: it is quoted
/// where needed, and gets a leading apostrophe if a spreadsheet would take it for a formula.
class CsvField {
 public:
  CsvField(double number);
  CsvField(std::optional<double> number) : written_(number ? CsvField(*number).written_ : "") {}
  template <std::integral Integer>
  CsvField(Integer number) : written_(std::to_string(number)) {}
  CsvField(std::string text);
  CsvField(const char* text) : CsvField(std::string(text)) {}

  [[nodiscard]] const std::string& written() const { return written_; }

 private:
  std::string written_;
};

std::string csv_line(const std::vector<CsvField>& fields);

/// The columns of a trace, followed by the features. One whose name is taken gets the word "feature" before it.
std::vector<std::string> with_feature_columns(std::vector<std::string> header,
                                              const std::vector<std::string>& features);

class Csv {
 public:
  explicit Csv(const std::vector<CsvField>& header) : columns_(header.size()), text_(csv_line(header)) {}

  void add(const std::vector<CsvField>& row);
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::size_t columns_;
  std::string text_;
};

}  // namespace brokerage
