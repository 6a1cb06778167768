// The native half of brokerage.Broker.
#pragma once

#include <pybind11/pybind11.h>

namespace brokerage::python {

void define_live(pybind11::module_& module);

}  // namespace brokerage::python
