#include <pybind11/functional.h>
#include <pybind11/stl.h>

#include <brokerage/sim/engine/detail/run_shares.hpp>
#include <brokerage/sim/experiments/beyond/detail/hill_climb.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

#include "job.hpp"
#include "parts.hpp"

namespace brokerage::python {
namespace {

Rational parse_lipschitz(const std::string& text) {
  const auto lipschitz = try_parse_rational(text);
  if (!lipschitz || *lipschitz < 1 || *lipschitz > power_of_two(1000))
    throw InputError("lipschitz is " + quote(text) + "; the largest density must be a number from 1 to 2^1000");
  return *lipschitz;
}

}  // namespace

void define_comparing(pybind11::module_& module) {
  module.def("regrets_of_runs", [](Job& job, const Experiment& experiment, Count first, Count count) {
    return job.run([&] { return regrets_of_runs(experiment, first, count); });
  });
  module.def("mean_of_regrets", mean_of_regrets);
  module.def("parse_workers", [](const std::string& text) { return parse_count(text, "processes", {1, max_threads}); });
  module.def("parse_search_runs", [](const std::string& text) {
    return parse_count(text, "search_runs", {1, max_runs});
  });
  module.def("family", [] {
    std::vector<std::pair<std::string, std::string>> members;
    for (const auto& [kind, spec] : whole_family()) members.emplace_back(kind, spec);
    return members;
  });
  module.def("finest_market_of_climb",
             [](const std::string& lipschitz) { return finest_market_of_climb(parse_lipschitz(lipschitz)); });
  module.def("climb_to_hostile_market",
             [](const RegretsOn& regrets_on, const std::string& lipschitz, std::uint64_t seed, double position) {
               return climb_to_hostile_market(regrets_on, parse_lipschitz(lipschitz), seed, position);
             });
}

}  // namespace brokerage::python
