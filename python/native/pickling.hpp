// Every native class needs a __reduce__: without one, pickle's oldest protocols abort the interpreter.
#pragma once

#include <string>

#include <pybind11/pybind11.h>

#include <brokerage/theory/market.hpp>

namespace brokerage::python {

/// The name, and the exact atoms, pieces and Beta parts, each kind as a text of fractions. For a market of
/// values: the name, the different values with the ends of the range, and how many values lie below each and in all.
pybind11::tuple state_of(const Market& market);
Market market_of_state(std::string name, const std::string& atoms, const std::string& pieces, const std::string& betas);
Market market_of_counts(const std::string& name, std::string_view identity);

/// Raises a TypeError.
void refuse_pickling(const pybind11::object& self);

}  // namespace brokerage::python
