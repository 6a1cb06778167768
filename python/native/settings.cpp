#include "settings.hpp"

#include <pybind11/stl.h>

namespace brokerage::python {

namespace py = pybind11;

std::shared_ptr<const Setting> setting_of(const py::object& law) {
  return py::isinstance<Market>(law) ? iid_setting(law.cast<Market>()) : law.cast<const MadeSetting&>().setting;
}

void define_settings(py::module_& module) {
  using Named = std::map<std::string, std::string>;
  py::class_<MadeSetting>(module, "Setting")
      .def(py::init([](const std::string& kind, std::string name, std::vector<Market> markets, Named options) {
        const SettingParts parts = {std::move(name), std::move(markets), std::move(options)};
        return MadeSetting{kind, parts, make_setting(kind, parts)};
      }))
      .def("__reduce__",
           [](const MadeSetting& made) {
             const auto& [name, markets, options, rows] = made.parts;
             return py::make_tuple(py::type::of<MadeSetting>(),
                                   py::make_tuple(made.kind, py::bytes(name), markets, options));
           })
      .def_property_readonly(
          "name", [](const MadeSetting& made) { return py::bytes(made.parts.name).attr("decode")("utf-8", "replace"); })
      .def_property_readonly("laws", [](const MadeSetting& made) { return made.setting->laws(); })
      .def_property_readonly("regularity",
                             [](const MadeSetting& made) { return name_of(made.setting->shape().regularity); })
      .def_property_readonly("lipschitz", [](const MadeSetting& made) { return made.setting->shape().lipschitz; });
}

}  // namespace brokerage::python
