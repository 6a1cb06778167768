#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <brokerage/sim/input/huge_pages.hpp>
#include <brokerage/sim/input/number_column.hpp>
#include <brokerage/sim/input/table_sample.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

std::string located(const NumberColumn::Cell& cell) {
  return fmt::format("line {}, {}: {}", cell.line, cell.column, quote(cell.text));
}

}  // namespace

NumberColumn::NumberColumn(const ReadOptions& options, std::size_t expected)
    : range_(options.range),
      header_is_known_(options.header_line ||
                       !std::all_of(options.columns.begin(), options.columns.end(), column_by_number)) {
  for (Reading& reading : readings_) {
    if (options.decimal && reading.mark != *options.decimal) reading.ruled_out_by = "--decimal";
  }
  reserve_on_huge_pages(values_, expected);
}

// A cell without a mark reads the same either way. With one, a wrong reading fails on its form, before any conversion.
void NumberColumn::add(const Cell& cell) {
  auto& [by_point, by_comma] = readings_;
  const auto point = by_point.ruled_out_by.empty() ? read_number(cell.text, DecimalMark::point) : std::nullopt;
  std::optional<WrittenNumber> comma;
  if (by_comma.ruled_out_by.empty()) {
    const bool has_mark = cell.text.find_first_of(".,") != std::string_view::npos;
    comma = point && !has_mark ? point : read_number(cell.text, DecimalMark::comma);
  }
  if (!point && !comma) reject(cell);
  point ? keep(by_point, *point, cell) : rule_out(by_point, cell);
  comma ? keep(by_comma, *comma, cell) : rule_out(by_comma, cell);
  if (point && comma && point->value != comma->value) {
    by_comma_.emplace_back(values_.size(), comma->value);
    if (first_ambiguous_.empty()) first_ambiguous_ = located(cell);
    ambiguous_with_point_ += static_cast<Count>(cell.text.find('.') != std::string_view::npos);
  }
  values_.push_back(point ? point->value : comma->value);
}

void NumberColumn::rule_out(Reading& reading, const Cell& cell) {
  if (!reading.ruled_out_by.empty()) return;
  reading.ruled_out_by = fmt::format("{} on line {}", quote(cell.text), cell.line);
  for (const auto& [index, value] : std::exchange(by_comma_, {})) {
    if (reading.mark == DecimalMark::point) values_[index] = value;
  }
}

void NumberColumn::keep(Reading& reading, const WrittenNumber& number, const Cell& cell) {
  if (currency_.empty()) currency_ = number.currency;
  if (!number.currency.empty() && number.currency != currency_) {
    throw InputError(
        fmt::format("{} is in another currency or unit than the earlier values in {}", located(cell), currency_));
  }
  if (range_ && (number.value < range_->low || number.value > range_->high) && reading.out_of_range.empty()) {
    reading.out_of_range = fmt::format("{} lies outside --range {},{}", located(cell), range_->low, range_->high);
  }
  reading.rounded += static_cast<Count>(number.rounded);
}

void NumberColumn::reject(const Cell& cell) const {
  for (const Reading& reading : readings_) {
    if (!read_number(cell.text, reading.mark)) continue;
    throw InputError(fmt::format("{} needs a decimal {}, which {} rules out; a file must keep to one", located(cell),
                                 reading.mark == DecimalMark::point ? "point" : "comma", reading.ruled_out_by));
  }
  const bool might_be_header = !header_is_known_ && values_.size() < 3 && is_label(cell.text) &&
                               cell.text.find_first_of("0123456789") == std::string_view::npos;
  throw InputError(fmt::format(
      "{} is not a number up to 1e300; if it marks a missing value, name it with --missing, or else choose the lines "
      "with --rows{}",
      located(cell), might_be_header ? fmt::format(" (if this is the header, add --header {})", cell.line) : ""));
}

std::vector<double> NumberColumn::finish(bool point_is_usual, std::vector<std::string>& notices) && {
  if (readings_[0].ruled_out_by.empty() && readings_[1].ruled_out_by.empty() && !first_ambiguous_.empty()) {
    if (!point_is_usual || ambiguous_with_point_ < std::ssize(values_)) {
      throw InputError(
          fmt::format("{} is ambiguous, as its mark can start the decimals or group thousands; add "
                      "--decimal point or --decimal comma",
                      first_ambiguous_));
    }
    notices.push_back(first_ambiguous_ +
                      " was read with a decimal point; if points group thousands, add --decimal comma");
  }
  Reading& reading = readings_.at(readings_[0].ruled_out_by.empty() ? 0 : 1);
  if (!reading.out_of_range.empty()) throw InputError(reading.out_of_range);
  if (reading.rounded > 0) {
    notices.push_back(
        fmt::format("rounded {} to the 15 to 17 digits that a double holds", counted(reading.rounded, "value")));
  }
  return std::move(values_);
}

}  // namespace brokerage
