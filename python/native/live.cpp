#include "live.hpp"

#include <cstring>
#include <mutex>
#include <utility>

#include <pybind11/stl.h>

#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/live_file.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/error.hpp>

#include "gil.hpp"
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

  /// A file may keep a call waiting, so other threads run meanwhile, and those that want this broker take turns.
  template <class Work>
  auto in_turn(const Work& work) {
    if (memory_) return work();
    const WithoutGil unlocked;
    const std::lock_guard lock(turns_);
    return work();
  }

  void see(const std::vector<NamedFeature>& named) {
    const std::vector<double> features =
        in_order((memory_ ? *memory_ : file_.value().broker()).settings().features, named);
    if (memory_) {
      memory_->see(features);
    } else if (promised_ && promised_ == file().round()) {
      file_.value().confirm(features);
    } else {
      unfinished_ = true;
      file_.value().see(features);
      unfinished_ = false;
      promised_ = file_.value().round();
    }
  }

  double post() {
    if (memory_) return memory_->post();
    const double price = file().price();
    promised_ = file_.value().round();
    return price;
  }

  py::object post_exactly() {
    return fraction_of_(in_turn([&] {
      post();
      return memory_ ? memory_->post_exactly() : file().exact_price();
    }));
  }

  bool is_probe() { return memory_ ? memory_->is_probe() : file().is_probe(); }
  Count round() { return broker().round(); }
  const LiveBroker& broker() { return memory_ ? *memory_ : file().broker(); }
  Typed difference() { return memory_ ? std::nullopt : file().difference(); }

  /// Gives a notice for the first valuation that lies between the ticks. A bit comes as 0 or 1.
  Typed observe(double first, double second, std::optional<Count> round) {
    const LiveBroker& live = memory_ ? *memory_ : file_.value().broker();
    const LiveFeedback feedback = feedback_for(live.broker(), {first, second});
    if (memory_) {
      if (is_new_round(live, feedback, round)) tell(*memory_, feedback);
    } else {
      record(feedback, round);
    }
    Typed notice = noticed_ ? std::nullopt : off_tick_notice(live.units(), feedback);
    noticed_ = noticed_ || notice;
    return notice;
  }

  /// Each round's features as doubles, and then its feedback as doubles or as bytes of 0 and 1.
  std::string history() {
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

  /// For a new broker in memory, which no other thread has yet.
  void play(std::string_view history) {
    const WithoutGil unlocked;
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
      if (live.round() % 16 == 0) heed_signals(false);
      Valuations seen = {static_cast<double>(history[0]), static_cast<double>(history[1])};
      if (full) std::memcpy(&seen, history.data(), size);
      tell(live, feedback_for(live.broker(), seen));
    }
  }

 private:
  /// Up to date, unless a price is out: that one stands until observe().
  LiveFile& file() {
    if (!promised_ || unfinished_) file_.value().refresh();
    unfinished_ = false;
    return file_.value();
  }

  void record(const LiveFeedback& feedback, std::optional<Count> round) {
    unfinished_ = true;
    try {
      if (promised_ && !round) {
        file_.value().answer(feedback, *promised_);
      } else {
        file_.value().step(feedback, round);
      }
    } catch (const InputError&) {
      if (promised_ != file().round()) promised_.reset();
      throw;
    }
    promised_.reset();
  }

  std::optional<LiveBroker> memory_;
  std::optional<LiveFile> file_;
  FractionCache fraction_of_;
  std::optional<Count> promised_;  ///< The round whose price is out.
  bool unfinished_ = false;        ///< Whether a write may have been interrupted since the last refresh.
  bool noticed_ = false;
  Turns turns_;
};

template <class Result, class... Arguments>
auto in_turn(Result (Live::*method)(Arguments...)) {
  return [method](Live& live, Arguments... arguments) {
    return live.in_turn([&] { return (live.*method)(arguments...); });
  };
}

template <class Open>
std::unique_ptr<Live> live_in_file(const Open& open) {
  LiveFile file = [&] {
    const WithoutGil unlocked;
    return open();
  }();
  return std::make_unique<Live>(std::move(file));
}

auto settings_of(Live& live) {
  const LiveBroker& broker = live.broker();
  const auto& [range, tick, horizon, seed, rule, features] = broker.settings();
  FeatureRanges ranges;
  for (const auto& [name, low, high] : features) ranges.emplace_back(name, low, high);
  return std::tuple(broker.broker().name, broker.broker().has_full_feedback(), std::pair(range.low, range.high),
                    tick ? Typed(tick->str()) : std::nullopt, horizon, seed, rule == TradeRule::fixed_roles, ranges);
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
        if (!path) return std::make_unique<Live>(LiveBroker(parse_broker(name), settings));
        return live_in_file([&] { return LiveFile::start(*path, name, settings, heed_signals); });
      }))
      .def_static("open",
                  [](const std::string& path) { return live_in_file([&] { return LiveFile(path, heed_signals); }); })
      .def("see", in_turn(&Live::see))
      .def("post", in_turn(&Live::post))
      .def("post_exactly", &Live::post_exactly)
      .def("observe", in_turn(&Live::observe))
      .def("is_probe", in_turn(&Live::is_probe))
      .def("round", in_turn(&Live::round))
      .def("settings", [](Live& live) { return live.in_turn([&] { return settings_of(live); }); })
      .def("difference", [](Live& live) { return py::bytes(in_turn(&Live::difference)(live).value_or("")); })
      .def("history", [](Live& live) { return py::bytes(in_turn(&Live::history)(live)); })
      .def("play", &Live::play);
  module.def("parse_round", [](const std::string& text) { return parse_count(text, "--round", {1, max_horizon}); });
  module.def("parse_answer", parse_answer);
  module.def("parse_acceptance", parse_acceptance);
}

}  // namespace brokerage::python
