#pragma once

#include <span>

namespace brokerage {

/// The law of a walk after two fair bits: out[i] = (in[i] + in[i + 2])/4 + in[i + 1]/2. `in` is longer by two.
/// It uses AVX2 where the processor has it, with the same bytes.
void take_fair_step(std::span<const double> in, std::span<double> out);

}  // namespace brokerage
