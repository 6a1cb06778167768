// brokerage._core: the library's calls, with plain arguments and results. _core.pyi has their signatures.
#include <pybind11/functional.h>
#include <pybind11/stl.h>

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
#include "comparing.hpp"
#include "job.hpp"
#include "live.hpp"
#include "pickling.hpp"
#include "python_broker.hpp"
#include "settings.hpp"
#include "tracing.hpp"

namespace brokerage::python {
namespace {

namespace py = pybind11;
using Options = std::map<std::string, std::vector<std::string>>;
using Features = std::vector<std::tuple<std::string, py::buffer, std::vector<std::string>>>;

/// A message may quote bytes of a file that are not UTF-8.
py::str text_of(std::string_view bytes) {
  return py::reinterpret_steal<py::str>(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

/// With Python's keywords in place of the program's flags.
py::object message_of(std::string_view bytes) {
  return py::module_::import("brokerage.wording").attr("in_keywords")(text_of(bytes));
}

py::list messages_of(const std::vector<std::string>& all) {
  py::list messages;
  for (const auto& bytes : all) messages.append(message_of(bytes));
  return messages;
}

ReadOptions read_options_of(const Options& options) {
  ReadOptions reading;
  reading.set_all(options);
  return reading;
}

using Range = std::pair<double, double>;

std::optional<Rational> tick_of(const std::optional<std::string>& text) {
  return text ? std::optional(parse_tick(*text)) : std::nullopt;
}

void define_brokers(py::module_& module) {
  py::class_<BrokerSpec>(module, "Broker").def("__reduce__", refuse_pickling).def_readonly("name", &BrokerSpec::name);
  module.def("parse_broker", parse_broker);
  module.def("python_broker", [](const py::object& maker, bool exact, const py::object& report) {
    return python_broker(maker, exact ? Precision::exact : Precision::doubles, report);
  });
}

void define_markets(py::module_& module) {
  py::class_<Market>(module, "Market")
      .def(py::init(&market_of_state))
      .def(py::init(&market_of_counts))
      .def("__reduce__", [](const Market& market) { return py::make_tuple(py::type::of<Market>(), state_of(market)); })
      .def("__deepcopy__", [](const py::object& self, const py::object& /*memo*/) { return self; })
      .def_property_readonly("name", [](const Market& market) { return text_of(market.name()); })
      .def_property_readonly("best_price", &Market::best_price)
      .def("best_value",
           [](const Market& market, Range range) { return best_value(market, Units(range.first, range.second)); })
      .def_property_readonly("best_reward", &Market::best_reward)
      .def_property_readonly("regularity", [](const Market& market) { return name_of(market.shape().regularity); })
      .def_property_readonly("lipschitz", [](const Market& market) { return market.shape().lipschitz; });

  module.def("read_option_names", ReadOptions::names);
  module.def("reads_a_file", reads_a_file);
  module.def("open_market", [](Job& job, const std::string& spec, const Options& options) {
    const OpenedSetting opened = job.run([&] { return open_setting(spec, read_options_of(options)); });
    const auto range = opened.range ? std::optional(std::pair(opened.range->low, opened.range->high)) : std::nullopt;
    const Market* market = opened.setting->iid();
    const auto law = market != nullptr ? py::cast(Market(*market))
                                       : py::cast(MadeSetting{opened.kind, opened.parts, opened.setting});
    return py::make_tuple(law, range, messages_of(opened.notices));
  });
  module.def("laws_of_values",
             [](Job& job, const std::string& name, const py::buffer& array, const Options& options, bool roles) {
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
    return std::pair(Market(name, std::move(law.mixture)), law.error);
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
      .def(py::init([](const BrokerSpec& broker, const py::object& law, Count horizon, const std::string& runs,
                       const std::string& seed, bool stepwise, bool leaps, Range range,
                       const std::optional<std::string>& tick) {
        const OpenedSetting opened = {setting_of(law), PriceRange{range.first, range.second}};
        Experiment experiment = opened.experiment(broker, horizon, tick_of(tick));
        experiment.runs = parse_count(runs, "--runs", {1, max_runs});
        experiment.seed = parse_seed(seed, "--seed");
        experiment.stepwise = stepwise;
        experiment.leaps = leaps;
        validate(experiment);
        return experiment;
      }))
      .def_readonly("broker", &Experiment::broker)
      .def_readonly("horizon", &Experiment::horizon)
      .def_readonly("runs", &Experiment::runs)
      .def_readonly("seed", &Experiment::seed)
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
                  "notices"_a = messages_of(result.notices));
  if (const auto& features = result.features) {
    fields["features"] = features->names;
    fields["played"] = py::make_tuple(features->last_row, features->incomplete + features->unpaired,
                                      features->played.low, features->played.high);
  }
  return fields;
}

void define_other_commands(py::module_& module) {
  module.def("exact", [](Job& job, const BrokerSpec& broker, const py::object& law, Range range, Count horizon) {
    const Market market = single_law_of(*setting_of(law));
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
  module.def("replay", [](Job& job, const BrokerSpec& broker, const py::buffer& array, const Options& reading,
                          const std::string& seed, const std::optional<std::string>& shuffle, bool in_pairs,
                          const std::optional<std::string>& tick, bool roles, const Features& features) {
    ReplayOptions options = {
        .range = read_options_of(reading).range, .seed = parse_seed(seed, "--seed"), .tick = tick_of(tick)};
    options.rule = roles ? TradeRule::fixed_roles : TradeRule::either_way;
    options.two_columns = in_pairs;
    for (const auto& [name, cells, labels] : features) options.features.push_back({name, vector_of(cells), labels});
    if (shuffle) (in_pairs ? options.shuffle_rounds : options.shuffle) = parse_seed(*shuffle, "--shuffle-rows");
    std::vector<double> values = vector_of(array);
    std::vector<ReplayRow> rows;
    options.most_traced = max_rows_of_a_run;
    options.trace = [&](const ReplayedRound& one) {
      rows.push_back({one.round, one.first, one.second, one.price, one.trades, one.best_trades});
    };
    py::dict fields = replay_fields(job.run([&] { return replay(std::move(values), {broker}, options); }));
    fields["trace"] = bytes_of(rows);
    return fields;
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
  define_brokers(module);
  define_markets(module);
  define_settings(module);
  define_simulation(module);
  define_comparing(module);
  define_other_commands(module);
  define_tracing(module);
  define_live(module);
}

}  // namespace
}  // namespace brokerage::python

PYBIND11_MODULE(_core, module) { brokerage::python::define(module); }  // NOLINT: the macro is pybind11's.
