// Calls of a user's methods, which happen in every round.
#pragma once

#include <array>

#include <pybind11/pybind11.h>

namespace brokerage::python {

inline pybind11::object interned(const char* name) {
  return pybind11::reinterpret_steal<pybind11::object>(PyUnicode_InternFromString(name));
}

/// A third of the cost of pybind11's own call, which builds a bound method and a tuple.
template <class... Arguments>
pybind11::object call_method(const pybind11::object& name, const pybind11::object& self,
                             const Arguments&... arguments) {
  const std::array<PyObject*, 1 + sizeof...(Arguments)> all = {self.ptr(), arguments.ptr()...};
  PyObject* result = PyObject_VectorcallMethod(name.ptr(), all.data(), all.size(), nullptr);
  if (result == nullptr) throw pybind11::error_already_set();
  return pybind11::reinterpret_steal<pybind11::object>(result);
}

}  // namespace brokerage::python
