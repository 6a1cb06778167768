// brokerage._core: the library's calls, with plain arguments and results. _core.pyi has their signatures.
#include <pybind11/functional.h>
#include <pybind11/stl.h>

#include <brokerage/sim/detail/default_brokers.hpp>
#include <brokerage/sim/detail/run_options.hpp>
#include <brokerage/sim/exact.hpp>
#include <brokerage/sim/input/detail/feature_cells.hpp>
#include <brokerage/sim/input/detail/two_columns.hpp>
#include <brokerage/sim/input/open_setting.hpp>
#include <brokerage/sim/needle.hpp>
#include <brokerage/sim/output/claims_json.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/replay/replay.hpp>
#include <brokerage/sim/sweep/batch.hpp>
#include <brokerage/sim/trace.hpp>
#include <brokerage/sim/verify.hpp>
#include <brokerage/theory/markets/from_cdf.hpp>
#include <brokerage/theory/messages/error.hpp>

#include "arrays.hpp"
#include "job.hpp"
#include "parts.hpp"
#include "pickling.hpp"
#include "python_broker.hpp"
#include "settings.hpp"
#include "texts.hpp"

namespace brokerage::python {
namespace {

namespace py = pybind11;
using Features = std::vector<std::tuple<std::string, py::buffer, std::vector<std::string>>>;

ReadOptions read_options_of(const TypedOptions& options) {
  ReadOptions reading;
  reading.set_all(options);
  return reading;
}

using Range = std::pair<double, double>;

void define_options(py::module_& module) {
  module.def("run_options", [](const std::string& front) {
    static const std::map<std::string, Front> fronts = {
        {"simulation", Front::simulation}, {"replay", Front::replay}, {"live", Front::live}};
    std::vector<std::tuple<std::string, bool, std::vector<std::string>, std::string>> rows;
    for (const RunOption& row : run_options_for(fronts.at(front))) {
      if (!row.repeats) rows.emplace_back(row.name, row.is_switch(), row.written({}), row.help);
    }
    return rows;
  });
  module.def("parse_tick", [](const std::string& text) { return parse_tick(text).str(); });
  module.def("read_option_names", ReadOptions::names);
}

void define_brokers(py::module_& module) {
  py::class_<BrokerSpec>(module, "Broker").def("__reduce__", refuse_pickling).def_readonly("name", &BrokerSpec::name);
  module.def("parse_broker", parse_broker);
  module.def("python_broker", [](const py::object& maker, bool exact, const py::object& report) {
    return python_broker(maker, exact ? Precision::exact : Precision::doubles, report);
  });
}

void define_markets(py::module_& module) {
  module.def("reads_a_file", reads_a_file);
  module.def("open_market", [](Job& job, const std::string& spec, const TypedOptions& options) {
    const OpenedSetting opened = job.run([&] { return open_setting(spec, read_options_of(options)); });
    const auto range = opened.range ? std::optional(std::pair(opened.range->low, opened.range->high)) : std::nullopt;
    return py::make_tuple(MadeSetting{opened.kind, opened.parts, opened.setting}, range, messages_of(opened.notices));
  });
  module.def("laws_of_values",
             [](Job& job, const std::string& name, const py::buffer& array, const TypedOptions& options, bool roles) {
               std::vector<double> values = vector_of(array);
               const PriceRange range = read_options_of(options).range.value_or(default_range(values));
               return job.run([&] {
                 require_within(values, range);
                 return std::pair(roles ? laws_by_role(values, range, name)
                                        : std::vector{empirical_market(std::move(values), range, name)},
                                  std::pair(range.low, range.high));
               });
             });
  module.def("notices_of_two_columns", [](Job& job, const py::buffer& array, bool roles) {
    const std::vector<double> values = vector_of(array);
    return messages_of(job.run([&] { return notices_of_two_columns(values, roles); }));
  });
  module.def("market_of_cdf", [](const std::string& name, const py::function& cdf, double tolerance) {
    const auto evaluate = [&](const std::vector<double>& prices) { return vector_of(cdf(bytes_of(prices))); };
    ApproximateLaw law = law_of_cdf(evaluate, tolerance);
    return std::pair(single_law({name, std::move(law.mixture)}), law.error);
  });
}

using Curve = std::vector<std::tuple<Count, double, std::optional<double>>>;

Curve curve_of(const Estimate& estimate) {
  Curve curve;
  for (const auto& [round, regret, error] : estimate.curve) curve.emplace_back(round, regret, error);
  return curve;
}

void define_simulation(py::module_& module) {
  py::class_<Experiment>(module, "Experiment")
      .def("__reduce__", refuse_pickling)
      .def(py::init(
          [](const BrokerSpec& broker, const MadeSetting& law, Range range, Count horizon, const TypedOptions& typed) {
            RunOptions options = {.range = PriceRange{range.first, range.second}};
            options.set(Front::simulation, typed);
            Experiment experiment = options.experiment(broker, law.setting, horizon);
            validate(experiment);
            return experiment;
          }))
      .def_readonly("broker", &Experiment::broker)
      .def_readonly("horizon", &Experiment::horizon)
      .def_readonly("runs", &Experiment::runs)
      .def_readonly("seed", &Experiment::seed)
      .def_readonly("hold", &Experiment::hold)
      .def_property_readonly("tick",
                             [](const Experiment& cell) {
                               const Ticks* ticks = cell.units->ticks();
                               return ticks != nullptr ? std::optional(to_double(ticks->step())) : std::nullopt;
                             })
      .def_property_readonly("notice", [](const Experiment& cell) { return text_of(tick_notice(cell).value_or("")); })
      .def_property_readonly("bound", regret_upper_bound)
      .def_property_readonly("bound_source", [](const Experiment& cell) { return cell.broker.traits.bound_source; });

  module.def("parse_horizon", [](const std::string& text) { return parse_count(text, "--horizon", {1, max_horizon}); });
  module.def("parse_needle_horizon", [](const std::string& text) {
    return parse_count(text, "--horizon", {1, needle_max_horizon});
  });
  module.def("simulate_all", [](Job& job, const std::vector<Experiment>& experiments) {
    std::vector<Curve> curves;
    for (const Estimate& estimate : job.run([&] { return simulate_all(experiments, {job.execution()}); }))
      curves.push_back(curve_of(estimate));
    return curves;
  });
  module.def("simulate_each", [](Job& job, const Experiment& experiment) {
    const auto [estimate, regrets] = job.run([&] { return simulate_each(experiment, job.execution()); });
    return py::make_tuple(curve_of(estimate), bytes_of(regrets));
  });
}

/// commands.py reads it as REPLAY_ROW.
struct ReplayRow {
  Count round;
  double first;
  double second;
  double price;
  Count trades;
  Count best_trades;
};

py::dict replay_fields(const Replay& result) {
  using pybind11::literals::operator""_a;
  const Replay::Score& score = result.scores.front();
  py::dict fields("broker"_a = score.broker, "trades"_a = score.trades, "next_price"_a = score.next_price,
                  "rounds"_a = result.rounds, "best_price"_a = result.best_price, "best_trades"_a = result.best_trades,
                  "range"_a = std::vector{result.range.low, result.range.high},
                  "cautions"_a = messages_of(result.cautions), "probe"_a = score.probe,
                  "trades_by_stretch"_a = score.trades_by_stretch, "best_trades_by_kind"_a = result.best_trades_by_kind,
                  "notices"_a = messages_of(result.notices));
  if (const auto& features = result.features) {
    fields["features"] = features->names;
    fields["played"] = py::make_tuple(features->last_row, features->incomplete + features->unpaired,
                                      features->played.low, features->played.high);
  }
  return fields;
}

void define_other_commands(py::module_& module) {
  module.def("exact", [](Job& job, const BrokerSpec& broker, const MadeSetting& law, Range range, Count horizon) {
    const Market& market = single_law_of(*law.setting);
    const BrokerSpec fitted = fitted_to(broker, Units(range.first, range.second));
    const auto [regret, error] = job.run([&] { return exact_regret(fitted, market, horizon); });
    return std::pair(regret, error);
  });
  module.def("needle_against", [](Job& job, const BrokerSpec& broker, Count horizon,
                                  const std::optional<std::string>& depth, const std::string& seed) {
    NeedleRequest request = {.horizon = horizon, .seed = parse_seed(seed, "--seed")};
    if (depth) request.depth = parse_count(*depth, "--depth", {0, deepest_needle(broker)});
    const NeedleResult needle = job.run([&] { return needle_against(broker, request); });
    return py::make_tuple(broker.name, request.horizon, request.seed, needle.depth, needle.market, needle.misses,
                          needle.regret);
  });
  module.def("replay", [](Job& job, const BrokerSpec& broker, const py::buffer& array, const TypedOptions& reading,
                          const Features& features, const TypedOptions& typed) {
    const ReadOptions read = read_options_of(reading);
    RunOptions run = {.range = read.range, .roles = read.roles};
    run.set(Front::replay, typed);
    ReplayOptions options = run.replay(read.columns.size() == 2);
    for (const auto& [name, cells, labels] : features) options.features.push_back({name, vector_of(cells), labels});
    std::vector<double> values = vector_of(array);
    std::vector<ReplayRow> rows;
    options.most_traced = max_rows_of_a_run;
    options.trace = [&](const ReplayedRound& one) {
      rows.push_back({one.round, one.first, one.second, one.price, one.trades, one.best_trades});
    };
    py::dict fields = replay_fields(job.run([&] { return replay(std::move(values), {broker}, options); }));
    fields["trace"] = bytes_of(rows);
    fields["hold"] = options.hold;
    return fields;
  });
  module.def("brokers_to_compare", brokers_to_compare);
  module.def("difference_of", [](const std::vector<Count>& trades, const std::vector<Count>& others) {
    const auto [difference, error, beyond_noise] = difference_of(trades, others);
    return std::tuple(difference, error, beyond_noise);
  });
  module.def("feature_of_texts", [](const std::string& description, const std::vector<std::string>& texts) {
    FeatureCells cells({0, description});
    for (Count row = 0; row < std::ssize(texts); ++row) cells.add(texts[row], row + 1);
    std::vector<std::string> notices;
    const FeatureColumn column = std::move(cells).finish_text({}, true, notices);
    return py::make_tuple(bytes_of(column.cells), column.labels, messages_of(notices));
  });
  module.def("answers_notice", [](const py::buffer& array) { return answers_notice(vector_of(array)); });
  module.def("verify", [](Job& job, const std::vector<std::string>& claims) {
    return job.run([&] { return claims_json(verify(claims, job.execution().progress)).dump(); });
  });
}

void translate_errors(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, message_of(error.what()).ptr());
  }
}

void define(py::module_& module) {
  py::register_local_exception_translator(translate_errors);
  module.attr("version") = BROKERAGE_VERSION;
  py::class_<Job>(module, "Job")
      .def("__reduce__", refuse_pickling)
      .def(py::init([](bool in_python, const std::optional<std::string>& threads) {
        auto job = std::make_unique<Job>();
        job->in_python = in_python;
        job->threads = threads ? parse_count(*threads, "--threads", {1, max_threads}) : 0;
        return job;
      }))
      .def("stop", [](Job& job) { job.stop = true; })
      .def_property_readonly("done", [](const Job& job) { return job.done.load(); });
  define_options(module);
  define_brokers(module);
  define_settings(module);
  define_python_setting(module);
  define_markets(module);
  define_simulation(module);
  define_comparing(module);
  define_other_commands(module);
  define_tracing(module);
  define_live(module);
}

}  // namespace
}  // namespace brokerage::python

PYBIND11_MODULE(_core, module) { brokerage::python::define(module); }  // NOLINT: the macro is pybind11's.
