// Single runs, and a market's own numbers.
#pragma once

#include <pybind11/pybind11.h>

namespace brokerage::python {

void define_tracing(pybind11::module_& module);

}  // namespace brokerage::python
