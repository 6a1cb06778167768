#include <set>

#include <brokerage/sim/detail/run_options.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/sweep/cell_store.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

/// A value that is no option's default. A new kind of value needs a line here.
TypedOptions unusual(const RunOption& option) {
  if (option.is_switch()) return {{option.name, {"true"}}};
  if (option.placeholder == "LO,HI") return {{option.name, {"-1,7"}}};
  return {{option.name, {option.repeats ? "size=1,7" : "7"}}};
}

}  // namespace

TEST_CASE("each option of a simulation changes a cell's key, and comes back from its experiment") {
  const auto experiment_with = [](const TypedOptions& typed) {
    RunOptions options;
    options.set(Front::simulation, typed);
    Experiment experiment = options.experiment(parse_broker("fem"), parse_setting("uniform"), 100);
    CHECK(RunOptions::of(experiment).typed(Front::simulation) == options.typed(Front::simulation));
    return experiment;
  };
  std::set<std::string> keys = {cell_key(experiment_with({}))};
  for (const RunOption& option : run_options_for(Front::simulation)) {
    CAPTURE(option.name);
    CHECK(keys.insert(cell_key(experiment_with(unusual(option)))).second);
  }
  CHECK(keys.size() > 5);
}

TEST_CASE("each option of a live broker comes back from its settings, as its file needs") {
  for (const RunOption& option : run_options_for(Front::live)) {
    RunOptions options;
    options.set(Front::live, unusual(option));
    CHECK(RunOptions::of(options.live()).typed(Front::live)[option.name] == unusual(option)[option.name]);
  }
  CHECK_REFUSED(RunOptions().set(Front::live, {{"runs", {"5"}}}), "unknown setting 'runs'");
}

}  // namespace brokerage
