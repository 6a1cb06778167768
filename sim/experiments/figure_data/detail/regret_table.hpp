#pragma once

#include <brokerage/sim/experiments/figure_data/lab.hpp>

namespace brokerage {

struct RowToMeasure {
  std::vector<CsvField> fields;
  Experiment experiment;
};

/// Runs the experiments as one batch. In the CSV text, each row ends with its regret at the horizon and the band.
std::string regret_table(const Lab& lab, std::vector<CsvField> header, const std::vector<RowToMeasure>& rows);

}  // namespace brokerage
