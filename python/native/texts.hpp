// The library's texts, as Python gets them.
#pragma once

#include <string>
#include <vector>

#include <pybind11/pybind11.h>

namespace brokerage::python {

/// A message may quote bytes of a file that are not UTF-8.
inline pybind11::str text_of(std::string_view bytes) {
  return pybind11::reinterpret_steal<pybind11::str>(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

/// With Python's keywords in place of the program's flags.
inline pybind11::object message_of(std::string_view bytes) {
  return pybind11::module_::import("brokerage.wording").attr("in_keywords")(text_of(bytes));
}

inline pybind11::list messages_of(const std::vector<std::string>& all) {
  pybind11::list messages;
  for (const auto& bytes : all) messages.append(message_of(bytes));
  return messages;
}

}  // namespace brokerage::python
