// Arrays come as buffers and leave as bytes. pybind11's own arrays depend on NumPy's binary layout, which changed in
// NumPy 2.
#pragma once

#include <vector>

#include <pybind11/pybind11.h>

namespace brokerage::python {

inline std::vector<double> vector_of(const pybind11::buffer& array) {
  const pybind11::buffer_info view = array.request();
  if (view.format != "d" || view.ndim != 1 || PyBuffer_IsContiguous(view.view(), 'C') == 0)
    throw pybind11::type_error("the engine takes a contiguous row of doubles");
  const auto* first = static_cast<const double*>(view.ptr);
  return {first, first + view.size};
}

/// Of doubles, or of rows that NumPy reads as records.
template <class Item>
pybind11::bytes bytes_of(const std::vector<Item>& values) {
  return {static_cast<const char*>(static_cast<const void*>(values.data())), values.size() * sizeof(Item)};
}

}  // namespace brokerage::python
