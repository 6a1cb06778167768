// The numbers behind the figures. Each function's files are read by the script of the same name in figures/plots/.
#pragma once

#include <brokerage/sim/experiments/figure_data/lab.hpp>

namespace brokerage {

OutputFiles figure1_data(const Lab& lab);
OutputFiles lemma_1_data(const Lab& lab);
OutputFiles psi_data(const Lab& lab);

OutputFiles theorem_1_data(const Lab& lab);
OutputFiles theorem_3_data(const Lab& lab);
OutputFiles theorem_6_data(const Lab& lab);

OutputFiles theorem_2_data(const Lab& lab);
OutputFiles theorem_4_data(const Lab& lab);
OutputFiles theorem_5_data(const Lab& lab);
OutputFiles theorem_7_data(const Lab& lab);

}  // namespace brokerage
