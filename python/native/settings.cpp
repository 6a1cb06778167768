#include "settings.hpp"

#include <cstring>

#include <pybind11/stl.h>

#include <brokerage/theory/settings/roles.hpp>
#include <brokerage/theory/units.hpp>

#include "pickling.hpp"
#include "texts.hpp"

namespace brokerage::python {

namespace py = pybind11;

namespace {

RewardCurve rewards_of(const MadeSetting& made) { return made.setting->rewards().value(); }

std::vector<MadeSetting> laws_within(const MadeSetting& made) {
  std::vector<MadeSetting> laws;
  if (made.setting->iid() != nullptr) return laws;
  for (const Market& law : made.setting->laws()) laws.push_back(single_law(law));
  return laws;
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

MadeSetting single_law(Market market) { return {"", {"", {market}, {}}, iid_setting(std::move(market))}; }

void define_settings(py::module_& module) {
  using Named = std::map<std::string, std::string>;
  py::class_<Market>(module, "Market")
      .def(py::init(&market_of_state))
      .def(py::init(&market_of_counts))
      .def("__reduce__", [](const Market& market) { return py::make_tuple(py::type::of<Market>(), state_of(market)); });
  py::class_<MadeSetting>(module, "Setting")
      .def(py::init(&single_law))
      .def(py::init([](const std::string& kind, std::string name, std::vector<Market> markets, Named options,
                       const std::optional<std::string>& rows) {
        const SettingParts parts = {std::move(name), std::move(markets), std::move(options), unpacked_rows(rows)};
        return MadeSetting{kind, parts, make_setting(kind, parts)};
      }))
      .def("__reduce__",
           [](const MadeSetting& made) {
             const auto& [name, markets, options, rows] = made.parts;
             if (made.kind.empty()) return py::make_tuple(py::type::of<MadeSetting>(), py::make_tuple(markets.front()));
             return py::make_tuple(py::type::of<MadeSetting>(), py::make_tuple(made.kind, py::bytes(name), markets,
                                                                               options, packed_rows(rows.get())));
           })
      .def("__deepcopy__", [](const py::object& self, const py::object& /*memo*/) { return self; })
      .def_property_readonly("name", [](const MadeSetting& made) { return text_of(made.setting->name()); })
      .def_property_readonly("markets", [](const MadeSetting& made) { return made.parts.markets; })
      .def_property_readonly("has_roles",
                             [](const MadeSetting& made) { return made.setting->rule() == TradeRule::fixed_roles; })
      .def_property_readonly("is_steady", [](const MadeSetting& made) { return made.setting->is_steady(); })
      .def_property_readonly("best_price", [](const MadeSetting& made) { return rewards_of(made).best_price.value(); })
      .def_property_readonly("best_reward", [](const MadeSetting& made) { return rewards_of(made).best_reward; })
      .def_property_readonly("best_reward_error",
                             [](const MadeSetting& made) { return rewards_of(made).best_reward_error.value_or(0); })
      .def("best_value",
           [](const MadeSetting& made, std::pair<double, double> range) {
             return Units(range.first, range.second).value_of(rewards_of(made).best_price);
           })
      .def_property_readonly(
          "notice", [](const MadeSetting& made) { return text_of(no_trade_notice(*made.setting).value_or("")); })
      .def_property_readonly("laws", laws_within)
      .def_property_readonly("regularity",
                             [](const MadeSetting& made) { return name_of(made.setting->shape().regularity); })
      .def_property_readonly("lipschitz", [](const MadeSetting& made) { return made.setting->shape().lipschitz; });
}

}  // namespace brokerage::python
