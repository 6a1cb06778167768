#include "live.hpp"

#include <cstring>
#include <utility>

#include <pybind11/stl.h>

#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/live_file.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/error.hpp>

#include "pickling.hpp"

namespace brokerage::python {
namespace {

namespace py = pybind11;
using Typed = std::optional<std::string>;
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

/// A broker in memory, or in a file.
class Live {
 public:
  explicit Live(LiveBroker broker) : memory_(std::move(broker)) {}
  explicit Live(LiveFile file) : file_(std::move(file)) {}

  void see(const std::vector<NamedFeature>& named) {
    const std::vector<double> features =
        in_order((memory_ ? *memory_ : file_.value().broker()).settings().features, named);
    if (memory_) {
      memory_->see(features);
    } else if (promised_) {
      file().confirm(features);
    } else {
      file_.value().see(features);
      promised_ = true;
    }
  }

  double post() {
    if (memory_) return memory_->post();
    const double price = file().price();
    promised_ = true;
    return price;
  }

  py::object post_exactly() {
    post();
    return fraction_of_(memory_ ? memory_->post_exactly() : file().exact_price());
  }

  bool is_probe() { return memory_ ? memory_->is_probe() : file().is_probe(); }
  const LiveBroker& broker() { return memory_ ? *memory_ : file().broker(); }
  Typed difference() { return memory_ ? std::nullopt : file().difference(); }

  /// Gives a notice for the first valuation that lies between the ticks. A bit comes as 0 or 1.
  Typed observe(double first, double second, std::optional<Count> round) {
    const LiveBroker& live = memory_ ? *memory_ : file_.value().broker();
    const LiveFeedback feedback = feedback_for(live.broker(), {first, second});
    if (memory_) {
      if (is_new_round(live, feedback, round)) tell(*memory_, feedback);
    } else {
      record(file_.value(), feedback, round);
    }
    Typed notice = noticed_ ? std::nullopt : off_tick_notice(live.units(), feedback);
    noticed_ = noticed_ || notice;
    return notice;
  }

  /// Each round's features as doubles, and then its feedback as doubles or as bytes of 0 and 1.
  py::bytes history() {
    const LiveBroker& live = broker();
    if (file_) file_->require_playable();
    std::string bytes;
    for (Count round = 1;; ++round) {
      for (const double feature : live.features_of(round))
        bytes.append(reinterpret_cast<const char*>(&feature), sizeof feature);
      if (round == live.round()) break;
      std::visit([&](auto two) { bytes.append(reinterpret_cast<const char*>(&two), sizeof two); },
                 feedback_for(live.broker(), live.feedback_of(round)));
    }
    return bytes;
  }

  void play(std::string_view history) {
    LiveBroker& live = memory_.value();
    const bool full = live.broker().has_full_feedback();
    std::vector<double> features(live.settings().features.size());
    for (const std::size_t size = full ? sizeof(Valuations) : 2;; history.remove_prefix(size)) {
      if (const std::size_t bytes = features.size() * sizeof(double); bytes > 0 && history.size() >= bytes) {
        std::memcpy(features.data(), history.data(), bytes);
        history.remove_prefix(bytes);
        live.see(features);
      }
      if (history.size() < size) break;
      Valuations seen = {static_cast<double>(history[0]), static_cast<double>(history[1])};
      if (full) std::memcpy(&seen, history.data(), size);
      tell(live, feedback_for(live.broker(), seen));
    }
  }

 private:
  /// Up to date, unless a price is out: that one stands until observe().
  LiveFile& file() {
    if (!promised_) file_.value().refresh();
    return file_.value();
  }

  void record(LiveFile& file, const LiveFeedback& feedback, std::optional<Count> round) {
    const Count asked = file.round();
    const bool promised = std::exchange(promised_, false);
    try {
      if (promised && !round) {
        file.answer(feedback);
      } else {
        file.step(feedback, round);
      }
    } catch (const InputError&) {
      file.refresh();
      promised_ = promised && file.round() == asked;
      throw;
    }
  }

  std::optional<LiveBroker> memory_;
  std::optional<LiveFile> file_;
  FractionCache fraction_of_;
  bool promised_ = false;
  bool noticed_ = false;
};

py::tuple settings_of(Live& live) {
  const LiveBroker& broker = live.broker();
  const auto& [range, tick, horizon, seed, rule, features] = broker.settings();
  FeatureRanges ranges;
  for (const auto& [name, low, high] : features) ranges.emplace_back(name, low, high);
  return py::make_tuple(broker.broker().name, broker.broker().has_full_feedback(), std::pair(range.low, range.high),
                        tick ? Typed(tick->str()) : std::nullopt, horizon, seed, rule == TradeRule::fixed_roles,
                        ranges);
}

}  // namespace

void define_live(py::module_& module) {
  py::class_<Live>(module, "Live")
      .def("__reduce__", refuse_pickling)
      .def(py::init([](const std::string& name, const Typed& range, const Typed& tick, const Typed& horizon,
                       const std::string& seed, bool roles, const FeatureRanges& features, const Typed& path) {
        LiveSettings settings = parse_live_settings(range, tick, horizon, seed);
        if (roles) settings.rule = TradeRule::fixed_roles;
        for (const auto& [feature, low, high] : features) settings.features.push_back({feature, low, high});
        return path ? Live(LiveFile::start(*path, name, settings)) : Live(LiveBroker(parse_broker(name), settings));
      }))
      .def_static("open", [](const std::string& path) { return Live(LiveFile(path)); })
      .def("see", &Live::see)
      .def("post", &Live::post)
      .def("post_exactly", &Live::post_exactly)
      .def("observe", &Live::observe)
      .def("is_probe", &Live::is_probe)
      .def("round", [](Live& live) { return live.broker().round(); })
      .def("settings", settings_of)
      .def("difference", [](Live& live) { return py::bytes(live.difference().value_or("")); })
      .def("history", &Live::history)
      .def("play", &Live::play);
  module.def("parse_round", [](const std::string& text) { return parse_count(text, "--round", {1, max_horizon}); });
  module.def("parse_answer", parse_answer);
  module.def("parse_acceptance", parse_acceptance);
}

}  // namespace brokerage::python
