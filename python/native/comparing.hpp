// What a comparison needs beyond simulate_all(): shares of runs, the family of markets, and the hill climb.
#pragma once

#include <pybind11/pybind11.h>

namespace brokerage::python {

void define_comparing(pybind11::module_& module);

}  // namespace brokerage::python
