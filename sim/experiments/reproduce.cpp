#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/experiments/figure_data/figure_data.hpp>
#include <brokerage/sim/experiments/reproduce.hpp>
#include <brokerage/sim/experiments/table1/files.hpp>
#include <brokerage/sim/output/manifest.hpp>

namespace brokerage {

// Its later lists depend on the results of the earlier ones. So the sum is recorded here, and a test keeps it true.
double work_of_reproduction() { return 1.25e9; }

Reproduction reproduce(std::uint64_t seed, const BatchRunner& run) {
  const auto cells = measure_cells(table1_plan(), seed, run);
  std::vector<OutputFile> files = {{"table1.md", table1_markdown(cells)},
                                   {"table1.tex", table1_tex(cells)},
                                   {"table1_brief.md", table1_brief_markdown(cells)}};
  const auto add = [&](const OutputFiles& more) { files.insert(files.end(), more.begin(), more.end()); };
  add(table1_data_files(cells));
  for (const auto data : {figure1_data, lemma_1_data, theorem_1_data, theorem_2_data, theorem_3_data, theorem_4_data,
                          theorem_5_data, psi_data, theorem_6_data, theorem_7_data, beyond_data}) {
    add(data({seed, run}));
  }
  files.push_back(manifest_of(files, seed));
  return {cells, files};
}

}  // namespace brokerage
