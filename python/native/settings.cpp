#include "settings.hpp"

#include <cstring>

#include <pybind11/stl.h>

#include <brokerage/theory/settings/roles.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage::python {

namespace py = pybind11;

namespace {

const RolesMarket& roles_in(const MadeSetting& made) {
  if (const RolesMarket* roles = roles_of(*made.setting)) return *roles;
  throw py::attribute_error("only a setting with roles has one best price");
}

std::shared_ptr<const std::vector<double>> unpacked_rows(const std::optional<std::string>& packed) {
  if (!packed) return nullptr;
  std::vector<double> rows(packed->size() / sizeof(double));
  if (!rows.empty()) std::memcpy(rows.data(), packed->data(), rows.size() * sizeof(double));
  return std::make_shared<const std::vector<double>>(std::move(rows));
}

py::object packed_rows(const std::vector<double>* rows) {
  if (rows == nullptr) return py::none();
  return py::bytes(static_cast<const char*>(static_cast<const void*>(rows->data())), rows->size() * sizeof(double));
}

}  // namespace

std::shared_ptr<const Setting> setting_of(const py::object& law) {
  return py::isinstance<Market>(law) ? iid_setting(law.cast<Market>()) : law.cast<const MadeSetting&>().setting;
}

void define_settings(py::module_& module) {
  using Named = std::map<std::string, std::string>;
  py::class_<MadeSetting>(module, "Setting")
      .def(py::init([](const std::string& kind, std::string name, std::vector<Market> markets, Named options,
                       const std::optional<std::string>& rows) {
        const SettingParts parts = {std::move(name), std::move(markets), std::move(options), unpacked_rows(rows)};
        return MadeSetting{kind, parts, make_setting(kind, parts)};
      }))
      .def("__reduce__",
           [](const MadeSetting& made) {
             const auto& [name, markets, options, rows] = made.parts;
             return py::make_tuple(py::type::of<MadeSetting>(), py::make_tuple(made.kind, py::bytes(name), markets,
                                                                               options, packed_rows(rows.get())));
           })
      .def_property_readonly(
          "name", [](const MadeSetting& made) { return py::bytes(made.parts.name).attr("decode")("utf-8", "replace"); })
      .def_property_readonly("has_roles", [](const MadeSetting& made) { return roles_of(*made.setting) != nullptr; })
      .def_property_readonly("best_price",
                             [](const MadeSetting& made) { return to_double(roles_in(made).best_price()); })
      .def_property_readonly("best_reward",
                             [](const MadeSetting& made) { return to_double(roles_in(made).best_reward()); })
      .def_property_readonly("best_reward_error",
                             [](const MadeSetting& made) { return roles_in(made).best_reward_error(); })
      .def("best_value",
           [](const MadeSetting& made, std::pair<double, double> range) {
             return Units(range.first, range.second).value_of(Price(ExactPrice{roles_in(made).best_price()}));
           })
      .def_property_readonly(
          "notice", [](const MadeSetting& made) { return py::bytes(no_trade_notice(*made.setting).value_or("")); })
      .def_property_readonly("laws", [](const MadeSetting& made) { return made.setting->laws(); })
      .def_property_readonly("regularity",
                             [](const MadeSetting& made) { return name_of(made.setting->shape().regularity); })
      .def_property_readonly("lipschitz", [](const MadeSetting& made) { return made.setting->shape().lipschitz; });
}

}  // namespace brokerage::python
