#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include <brokerage/sim/output/csv.hpp>

namespace brokerage {

CsvField::CsvField(double number) : written_(fmt::format("{}", number)) {}

CsvField::CsvField(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",\"\r\n") == std::string::npos) {
    written_ = std::move(text);
    return;
  }
  written_ = "\"";
  for (const char c : text) written_.append(c == '"' ? 2 : 1, c);
  written_ += '"';
}

std::vector<std::string> with_feature_columns(std::vector<std::string> header,
                                              const std::vector<std::string>& features) {
  for (std::string name : features) {
    while (std::find(header.begin(), header.end(), name) != header.end()) name.insert(0, "feature ");
    header.push_back(name);
  }
  return header;
}

std::string csv_line(const std::vector<CsvField>& fields) {
  std::string line;
  for (const auto& field : fields) line.append(field.written()).push_back(&field == &fields.back() ? '\n' : ',');
  return line;
}

void Csv::add(const std::vector<CsvField>& row) {
  if (row.size() != columns_) throw std::logic_error("a CSV row does not match its header");
  text_ += csv_line(row);
}

}  // namespace brokerage
