// Settings, as Python holds them.
#pragma once

#include <pybind11/pybind11.h>

#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage::python {

/// It keeps what it was made from, to be pickled.
struct MadeSetting {
  std::string kind;
  SettingParts parts;
  std::shared_ptr<const Setting> setting;
};

/// Of a _core.Market or a _core.Setting.
std::shared_ptr<const Setting> setting_of(const pybind11::object& law);

void define_settings(pybind11::module_& module);

}  // namespace brokerage::python
