// Each adds its classes and functions to the module.
#pragma once

#include <pybind11/pybind11.h>

namespace brokerage::python {

void define_comparing(pybind11::module_& module);       ///< Shares of runs, the family of markets, and the hill climb.
void define_live(pybind11::module_& module);            ///< The native half of brokerage.Broker.
void define_python_setting(pybind11::module_& module);  ///< The native half of brokerage.Setting.
void define_tracing(pybind11::module_& module);         ///< Single runs, and a market's own numbers.

}  // namespace brokerage::python
