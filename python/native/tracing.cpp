#include <pybind11/stl.h>

#include <brokerage/sim/detail/market_arrays.hpp>
#include <brokerage/sim/trace.hpp>
#include <brokerage/theory/markets/gain_from_trade.hpp>
#include <brokerage/theory/messages/stop.hpp>

#include "arrays.hpp"
#include "job.hpp"
#include "parts.hpp"
#include "settings.hpp"

namespace brokerage::python {

namespace py = pybind11;

void define_tracing(py::module_& module) {
  module.def("trace", [](Job& job, const Experiment& experiment) {
    return bytes_of(job.run([&] { return trace_runs(experiment, job.execution()); }).rows);
  });
  module.def("cdf", [](Job& job, const MadeSetting& law, const py::buffer& array) {
    std::vector<double> prices = vector_of(array);
    return bytes_of(job.run([&] { return cdf_at_each(single_law_of(*law.setting), std::move(prices)); }));
  });
  module.def("reward", [](Job& job, const MadeSetting& law, const py::buffer& array) {
    std::vector<double> prices = vector_of(array);
    return bytes_of(job.run([&] { return reward_at_each(*law.setting, std::move(prices)); }));
  });
  module.def("gain", [](Job& job, const MadeSetting& law, const py::buffer& array) {
    std::vector<double> prices = vector_of(array);
    const std::vector<Market>& laws = law.parts.markets;
    job.run([&] {
      for (double& price : prices) {
        stop_if_asked();
        price = laws.size() == 1 ? expected_gain_from_trade(laws[0], price)
                                 : expected_gain_with_roles(laws[0], laws[1], price);
      }
    });
    return bytes_of(prices);
  });
  module.def("mean", [](const MadeSetting& law) { return mean_valuation(single_law_of(*law.setting)); });
  module.def("quantiles", [](const MadeSetting& law, double u, double v) {
    return std::pair(law.parts.markets.front().quantile(std::max(u, 0x1p-54)),
                     law.parts.markets.back().quantile(std::max(v, 0x1p-54)));
  });
  module.def("atoms", [](const MadeSetting& law) { return bytes_of(atoms_of(single_law_of(*law.setting))); });
  module.def("sample", [](Job& job, const MadeSetting& law, const std::string& size, const std::string& seed) {
    const Count width = law.setting->rule() == TradeRule::fixed_roles ? 2 : 1;
    const Count count = width * parse_count(size, "n", {0, max_drawn_valuations / width});
    return bytes_of(job.run([&] { return first_valuations(*law.setting, count, parse_seed(seed, "--seed")); }));
  });
}

}  // namespace brokerage::python
