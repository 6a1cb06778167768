#include "live.hpp"

#include <mutex>
#include <utility>

#include <pybind11/stl.h>

#include <brokerage/sim/detail/run_options.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/history.hpp>
#include <brokerage/sim/live/detail/live_file.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/error.hpp>

#include "gil.hpp"
#include "pickling.hpp"

namespace brokerage::python {
namespace {

namespace py = pybind11;
using FeatureRanges = std::vector<std::tuple<std::string, double, double>>;

/// Builds a Fraction only when the price changes. The engine recognises one that it has seen.
class FractionCache {
 public:
  py::object operator()(Rational price) {
    if (!fraction_ || price != price_) {
      fraction_ = type_(int_of(numerator(price)), int_of(denominator(price)));
      price_ = std::move(price);
    }
    return fraction_;
  }

 private:
  static py::object int_of(const BigInt& number) {
    const mpz_srcptr digits = number.backend().data();
    if (mpz_fits_slong_p(digits) != 0) return py::int_(mpz_get_si(digits));
    std::string hexadecimal(mpz_sizeinbase(digits, 16) + 2, '\0');
    return py::reinterpret_steal<py::object>(
        PyLong_FromString(mpz_get_str(hexadecimal.data(), 16, digits), nullptr, 16));
  }

  py::object type_ = py::module_::import("fractions").attr("Fraction");
  py::object fraction_;
  Rational price_;
};

/// What a broker in memory and one in a file have in common.
struct LiveBase {
  FractionCache fraction_of;
  bool noticed = false;  ///< Whether a valuation between the ticks has had its notice.
};

class InMemory : public LiveBase {
 public:
  explicit InMemory(LiveBroker broker) : broker_(std::move(broker)) {}

  template <class Work>
  auto in_turn(const Work& work) {
    return work();
  }

  [[nodiscard]] const LiveBroker& as_last_seen() const { return broker_; }
  LiveBroker& broker() { return broker_; }
  void see(std::span<const double> features) { broker_.see(features); }
  double post() { return broker_.post(); }
  Rational post_exactly() { return broker_.post_exactly(); }
  bool is_probe() { return broker_.is_probe(); }
  std::string history() { return packed_history(broker_); }

  void record(const LiveFeedback& feedback, std::optional<Count> round) {
    if (is_new_round(broker_, feedback, round)) tell(broker_, feedback);
  }

 private:
  LiveBroker broker_;
};

/// Other processes may record rounds too. A price that is out stands until observe().
class InFile : public LiveBase {
 public:
  explicit InFile(LiveFile file) : file_(std::move(file)) {}

  /// A file may keep a call waiting, so other threads run meanwhile, and those that want this broker take turns.
  template <class Work>
  auto in_turn(const Work& work) {
    const WithoutGil unlocked;
    const std::lock_guard lock(turns_);
    return work();
  }

  [[nodiscard]] const LiveBroker& as_last_seen() const { return file_.broker(); }
  const LiveBroker& broker() { return file().broker(); }
  bool is_probe() { return file().is_probe(); }
  std::string difference() { return file().difference().value_or(""); }

  void see(std::span<const double> features) {
    if (promised_ && promised_ == file().round()) return file_.confirm(features);
    unfinished_ = true;
    file_.see(features);
    unfinished_ = false;
    promised_ = file_.round();
  }

  double post() {
    const double price = file().price();
    promised_ = file_.round();
    return price;
  }

  Rational post_exactly() {
    post();
    return file_.exact_price();
  }

  std::string history() {
    file().require_playable();
    return packed_history(file_.broker());
  }

  void record(const LiveFeedback& feedback, std::optional<Count> round) {
    unfinished_ = true;
    try {
      if (promised_ && !round) {
        file_.answer(feedback, *promised_);
      } else {
        file_.step(feedback, round);
      }
    } catch (const InputError&) {
      if (promised_ != file().round()) promised_.reset();
      throw;
    }
    promised_.reset();
  }

 private:
  /// Up to date, unless a price is out.
  LiveFile& file() {
    if (!promised_ || unfinished_) file_.refresh();
    unfinished_ = false;
    return file_;
  }

  LiveFile file_;
  std::optional<Count> promised_;  ///< The round whose price is out.
  bool unfinished_ = false;        ///< Whether a write may have been interrupted since the last refresh.
  Turns turns_;
};

LiveSettings settings_from(const TypedOptions& typed, const FeatureRanges& features) {
  RunOptions options;
  options.set(Front::live, typed);
  for (const auto& [name, low, high] : features) options.features.push_back({name, low, high});
  return options.live();
}

auto settings_of(const LiveBroker& broker) {
  TypedOptions typed = RunOptions::of(broker.settings()).typed(Front::live);
  typed.erase("feature");
  FeatureRanges ranges;
  for (const auto& [name, low, high] : broker.settings().features) ranges.emplace_back(name, low, high);
  return std::tuple(broker.broker().name, broker.broker().has_full_feedback(), typed, ranges);
}

/// A bit comes as 0 or 1. It gives a notice for the first valuation that lies between the ticks.
template <class Live>
std::optional<std::string> observe(Live& live, double first, double second, bool has_roles,
                                   std::optional<Count> round) {
  return live.in_turn([&] {
    const LiveBroker& broker = live.as_last_seen();
    const LiveFeedback given = feedback_for(broker.broker(), {first, second});
    live.record(has_roles ? by_role(broker, given) : given, round);
    auto notice = live.noticed ? std::nullopt : off_tick_notice(broker.units(), given);
    live.noticed = live.noticed || notice;
    return notice;
  });
}

template <class Live>
py::class_<Live> define_live_class(py::module_& module, const char* name) {
  const auto see = [](Live& live, const std::vector<NamedFeature>& named) {
    live.in_turn([&] { live.see(in_order(live.as_last_seen().settings().features, named)); });
  };
  return py::class_<Live>(module, name)
      .def("__reduce__", refuse_pickling)
      .def("see", see)
      .def("post", [](Live& live) { return live.in_turn([&] { return live.post(); }); })
      .def("post_exactly",
           [](Live& live) { return live.fraction_of(live.in_turn([&] { return live.post_exactly(); })); })
      .def("observe", observe<Live>)
      .def("is_probe", [](Live& live) { return live.in_turn([&] { return live.is_probe(); }); })
      .def("round", [](Live& live) { return live.in_turn([&] { return live.broker().round(); }); })
      .def("settings", [](Live& live) { return live.in_turn([&] { return settings_of(live.as_last_seen()); }); })
      .def("history", [](Live& live) { return py::bytes(live.in_turn([&] { return live.history(); })); });
}

template <class Open>
std::unique_ptr<InFile> in_file(const Open& open) {
  LiveFile file = [&] {
    const WithoutGil unlocked;
    return open();
  }();
  return std::make_unique<InFile>(std::move(file));
}

}  // namespace

void define_live(py::module_& module) {
  define_live_class<InMemory>(module, "InMemory")
      .def(py::init([](const std::string& name, const TypedOptions& typed, const FeatureRanges& features) {
        return InMemory(LiveBroker(parse_broker(name), settings_from(typed, features)));
      }))
      .def("play", [](InMemory& live, std::string_view history) {
        const WithoutGil unlocked;  // No other thread has this broker yet.
        play_packed_history(live.broker(), history, [] { heed_signals(false); });
      });
  define_live_class<InFile>(module, "InFile")
      .def(py::init([](const std::string& path, const std::string& name, const TypedOptions& typed,
                       const FeatureRanges& features) {
        return in_file([&] { return LiveFile::start(path, name, settings_from(typed, features), heed_signals); });
      }))
      .def_static("open", [](const std::string& path) { return in_file([&] { return LiveFile(path, heed_signals); }); })
      .def("difference", [](InFile& live) { return py::bytes(live.in_turn([&] { return live.difference(); })); });
  module.def("parse_round", [](const std::string& text) { return parse_count(text, "--round", {1, max_horizon}); });
  module.def("parse_answer", parse_answer);
  module.def("parse_acceptance", parse_acceptance);
}

}  // namespace brokerage::python
