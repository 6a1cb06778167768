#include <cctype>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/experiments/table1/files.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

constexpr std::size_t columns = 3;

/// Three significant digits, or a whole number, as in the report. No zero ends a fraction, and there is no exponent.
std::string short_number(double x) {
  if (std::abs(x) < 1e-9) return "0";
  const int decimals = std::max(0, 2 - static_cast<int>(std::floor(std::log10(std::abs(x)))));
  std::string digits = fmt::format("{:.{}f}", x, decimals);
  if (decimals > 0) digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return digits;
}

std::string short_number(const std::optional<double>& x) { return x ? short_number(*x) : "none"; }

/// "10^6" for a power of ten.
std::string short_count(Count count) {
  const std::string digits = std::to_string(count);
  const bool is_power = digits.size() > 3 && digits.find_last_not_of('0') == 0 && digits[0] == '1';
  return is_power ? fmt::format("10^{}", digits.size() - 1) : digits;
}

enum class Markup { markdown, tex };

/// Typesets the powers and the one Greek letter that the labels of the plan use.
std::string typeset(const std::string& text, Markup markup) {
  const bool tex = markup == Markup::tex;
  const auto is_letter = [&](std::size_t at) {
    return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at])) != 0;
  };
  const std::string_view psi = "Ψ";
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '^') {
      const std::string power = text.substr(i + 1, text.find_first_not_of("0123456789", i + 1) - i - 1);
      result += tex ? "$^{" + power + "}$" : "<sup>" + power + "</sup>";
      i += power.size();
    } else if (tex && text.compare(i, psi.size(), psi) == 0) {
      result += R"($\Psi$)";
      i += psi.size() - 1;
    } else if (tex && (text[i] == 'M' || text[i] == 'T') && !is_letter(i - 1) && !is_letter(i + 1)) {
      result += {'$', text[i], '$'};
    } else {
      result += text[i];
    }
  }
  return result;
}

enum class Detail { brief, full };

std::string rate_of(const CellResult& cell, Markup markup) {
  return markup == Markup::tex ? fmt::format("${}$", cell.plan.rate.tex) : fmt::format("**{}**", cell.plan.rate.text);
}

/// The fitted law, as in "0.25 ln T − 0.182". A factor of 1 and an offset of 0 are left out.
std::string fit_of(const CellResult& cell, Markup markup) {
  const bool tex = markup == Markup::tex;
  const std::string slope = short_number(cell.fit.slope);
  const std::string offset = short_number(std::abs(cell.fit.intercept));
  const std::string minus = tex ? " - " : " − ";
  std::string law = tex ? cell.plan.growth.tex : cell.plan.growth.text;
  if (slope != "1") law = slope + (tex ? "\\," : " ") + law;
  if (offset != "0") law += (cell.fit.intercept < 0 ? minus : " + ") + offset;
  return tex ? "$" + law + "$" : law;
}

/// The interval gets a line only if it shows in the digits that are printed.
void add_regret(std::vector<std::string>& lines, const CellPoint& point) {
  const std::string low = short_number(point.interval_low);
  const std::string high = short_number(point.interval_high);
  lines.push_back((point.computed ? "computed regret " : "simulated regret ") + short_number(point.worst.regret));
  if (low != high) lines.push_back(fmt::format("in [{}, {}]", low, high));
}

/// The broker, and the law that its regret was measured to follow.
std::string law_of(const CellResult& cell) {
  const std::string& series = cell.points.back().series;
  return fmt::format("{}: {}", series.substr(0, series.find(',')), fit_of(cell, Markup::markdown));
}

std::vector<std::string> lines_of(const CellResult& cell, Markup markup, Detail detail) {
  const CellPoint& point = cell.points.back();
  std::vector<std::string> lines = {rate_of(cell, markup)};
  if (!cell.plan.departure.empty()) lines.push_back(typeset(cell.plan.departure, markup));
  if (detail == Detail::brief) {
    lines.push_back(law_of(cell));
  } else {
    lines.push_back(typeset(fmt::format("{}, T = {}", point.series, short_count(point.horizon)), markup));
    add_regret(lines, point);
    lines.insert(lines.end(),
                 {fmt::format("bounds {} to {}", short_number(point.lower_bound), short_number(point.upper_bound)),
                  "Bayes lower bound " + short_number(point.exact_lower_bound), "fit " + fit_of(cell, markup),
                  "residual " + short_number(cell.fit.residual)});
  }
  for (const auto& ours : cell.ours) {
    lines.push_back("Ours: " + rate_of(ours, markup));
    lines.push_back(detail == Detail::brief ? law_of(ours) : ours.points.back().broker);
    if (detail == Detail::full) add_regret(lines, ours.points.back());
  }
  if (!cell.failures().empty()) lines.emplace_back(markup == Markup::tex ? "\\textbf{FAILS}" : "**FAILS**");
  return lines;
}

/// The header and the two rows, each cell as its lines.
std::vector<std::vector<std::vector<std::string>>> grid_of(const std::vector<CellResult>& cells, Markup markup,
                                                           Detail detail) {
  std::vector<std::vector<std::vector<std::string>>> grid = {{{""}}};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i < columns) grid.front().push_back({typeset(cells[i].plan.regularity, markup)});
    if (i % columns == 0) grid.push_back({{cells[i].plan.feedback}});
    grid.back().push_back(lines_of(cells[i], markup, detail));
  }
  return grid;
}

std::string markdown_of(const std::vector<CellResult>& cells, Detail detail) {
  std::string text;
  for (const auto& row : grid_of(cells, Markup::markdown, detail)) {
    const bool is_header = text.empty();
    for (const auto& lines : row) text += fmt::format("| {} ", join(lines, "<br>"));
    text += is_header ? "|\n|---|---|---|---|\n" : "|\n";
  }
  return text;
}

}  // namespace

std::string table1_markdown(const std::vector<CellResult>& cells) { return markdown_of(cells, Detail::full); }

std::string table1_brief_markdown(const std::vector<CellResult>& cells) { return markdown_of(cells, Detail::brief); }

std::string table1_tex(const std::vector<CellResult>& cells) {
  std::string text = "% Table 1, measured. Needs no package.\n{\\scriptsize\n\\begin{tabular}{|l|c|c|c|}\n\\hline\n";
  for (const auto& row : grid_of(cells, Markup::tex, Detail::full)) {
    std::vector<std::string> entries;
    entries.reserve(row.size());
    for (const auto& lines : row) {
      entries.push_back(fmt::format(
          R"(\begin{{tabular}}{{@{{}}c@{{}}}}\rule{{0pt}}{{3ex}}{}\rule[-1.2ex]{{0pt}}{{0pt}}\end{{tabular}})",
          join(lines, R"( \\ )")));
    }
    text += join(entries, " &\n") + " \\\\ \\hline\n";
  }
  return text + "\\end{tabular}}\n";
}

}  // namespace brokerage
