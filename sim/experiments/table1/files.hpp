#pragma once

#include <brokerage/sim/experiments/table1/measure.hpp>
#include <brokerage/sim/output/files.hpp>

namespace brokerage {

/// table1.csv and table1.json with a line for each cell, table1_ours.csv with our own lines, and under data/ every
/// point and every instance.
std::vector<OutputFile> table1_data_files(const std::vector<CellResult>& cells);

/// The table in the paper's layout. `cells` are its two rows of three.
std::string table1_markdown(const std::vector<CellResult>& cells);
std::string table1_tex(const std::vector<CellResult>& cells);

/// With only the rate, the broker and the measured law in each cell.
std::string table1_brief_markdown(const std::vector<CellResult>& cells);

}  // namespace brokerage
