// Markets and settings, as Python holds them.
#pragma once

#include <pybind11/pybind11.h>

#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage::python {

/// It keeps what it was made from, to be pickled. A single law has no kind.
struct MadeSetting {
  std::string kind;
  SettingParts parts;
  std::shared_ptr<const Setting> setting;
};

MadeSetting single_law(Market market);

void define_settings(pybind11::module_& module);

}  // namespace brokerage::python
