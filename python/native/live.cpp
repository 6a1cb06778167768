#include <mutex>
#include <set>
#include <utility>

#include <pybind11/stl.h>

#include <brokerage/sim/detail/run_options.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/feedback.hpp>
#include <brokerage/sim/live/detail/live_file.hpp>
#include <brokerage/sim/live/detail/round_tables.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/error.hpp>

#include "arrays.hpp"
#include "gil.hpp"
#include "parts.hpp"
#include "pickling.hpp"
#include "texts.hpp"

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
  std::set<std::string> noticed;  ///< The kinds of notice about a single round that it has given.
};

class InMemory : public LiveBase {
 public:
  explicit InMemory(std::unique_ptr<LiveLedger> ledger) : ledger_(std::move(ledger)) {}

  template <class Work>
  auto in_turn(const Work& work) {
    return work();
  }

  LiveLedger& as_last_seen() { return *ledger_; }
  LiveLedger& ledger() { return *ledger_; }
  LiveLedger& for_a_price() { return *ledger_; }
  void see(std::span<const double> features) { ledger_->see(features); }

  /// Gives how many rounds the broker had ignored before.
  Count record(const LiveStep& step) {
    const Count ignored = ledger_->ignored();
    ledger_->take(new_rounds_of(*ledger_, step));
    return ignored;
  }

  std::optional<Undone> undo(std::optional<Count> round) {
    const auto first = first_undone(*ledger_, round);
    if (!first) return std::nullopt;
    Undone undone = undone_from(*ledger_, *first);
    ledger_ = ledger_->before(*first, [] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    });
    return undone;
  }

 private:
  std::unique_ptr<LiveLedger> ledger_;
};

/// Other processes may record rounds too. A price that is out stands until observe(), unless rounds are undone.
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

  LiveLedger& as_last_seen() { return file_.ledger(); }
  std::string difference() { return file_.difference().value_or(""); }

  LiveLedger& ledger() {
    if (unfinished_ || promised_ != file_.standing() || file_.is_revised()) {
      unfinished_ = true;
      file_.refresh();
      unfinished_ = false;
    }
    return file_.ledger();
  }

  LiveLedger& for_a_price() {
    ledger().price();
    promised_ = file_.standing();
    return file_.ledger();
  }

  void see(std::span<const double> features) {
    if (LiveLedger& now = ledger(); promised_ == file_.standing()) return now.see(features);
    unfinished_ = true;
    file_.see(features);
    unfinished_ = false;
    promised_ = file_.standing();
  }

  Count record(const LiveStep& step) {
    unfinished_ = true;
    try {
      file_.step(step, step.rounds.front().price ? std::nullopt : promised_);
    } catch (const InputError&) {
      ledger();
      if (promised_ != file_.standing()) promised_.reset();  // The refusal has told the caller.
      throw;
    }
    promised_.reset();
    return file_.ignored_before();
  }

  std::optional<Undone> undo(std::optional<Count> round) {
    unfinished_ = true;
    auto undone = file_.undo(round);
    if (undone) promised_.reset();
    return undone;
  }

 private:
  LiveFile file_;
  std::optional<LiveFile::Standing> promised_;  ///< The price that is out.
  bool unfinished_ = false;                     ///< Whether a call may have been interrupted since the last refresh.
  Turns turns_;
};

/// A table's text with its name, or the path of its file; and the options of its reader.
using Table = std::tuple<std::optional<std::string>, std::string, TypedOptions>;

template <class Read>
LiveStep step_in(const Table& table, const LiveLedger& ledger, const Read& read) {
  const auto& [text, name, typed] = table;
  ReadOptions options;
  options.set_all(typed);
  return read(ledger, text ? TableText{*text, name} : read_table_text(name, options), options);
}

std::vector<std::string> notices_after(const LiveLedger& ledger, const LiveStep& step, Count ignored_before) {
  std::vector<std::string> notices = notices_of(ledger, step);
  notices.insert(notices.begin(), step.notices.begin(), step.notices.end());
  if (const auto notice = notice_of_ignored(ledger, ignored_before)) notices.push_back(*notice);
  return notices;
}

/// Without the GIL.
std::unique_ptr<LiveLedger> new_ledger(const std::string& name, const TypedOptions& typed,
                                       const FeatureRanges& features, const std::optional<Table>& history,
                                       std::vector<std::string>& notices) {
  RunOptions options;
  options.set(Front::live, typed);
  for (const auto& [feature, low, high] : features) options.features.push_back({feature, low, high});
  auto ledger = std::make_unique<LiveLedger>(parse_broker(name), options.live());
  if (!history) return ledger;
  const LiveStep step = step_in(*history, *ledger, read_history);
  take_history(*ledger, step, [] { heed_signals(false); });
  notices = notices_after(*ledger, step, 0);
  return ledger;
}

py::tuple start_live(const std::string& name, const TypedOptions& typed, const FeatureRanges& features,
                     const std::optional<Table>& history, const std::optional<std::string>& path) {
  std::vector<std::string> notices;
  std::unique_ptr<LiveLedger> ledger;
  std::optional<LiveFile> file;
  {
    const WithoutGil unlocked;
    ledger = new_ledger(name, typed, features, history, notices);
    if (path) file.emplace(LiveFile::start(*path, std::exchange(ledger, nullptr), heed_signals));
  }
  const py::object live = file ? py::cast(std::make_unique<InFile>(std::move(*file)))
                               : py::cast(std::make_unique<InMemory>(std::move(ledger)));
  return py::make_tuple(live, messages_of(notices));
}

auto settings_of(const LiveLedger& ledger) {
  TypedOptions typed = RunOptions::of(ledger.settings()).typed(Front::live);
  typed.erase("feature");
  FeatureRanges ranges;
  for (const auto& [name, low, high] : ledger.settings().features) ranges.emplace_back(name, low, high);
  return std::tuple(ledger.broker().name, ledger.broker().has_full_feedback(), typed, ranges);
}

/// For each round: its price, feedback, marks, whether it traded, and its features.
void pack(std::vector<double>& numbers, const LiveLedger& ledger, const LiveRound& round) {
  numbers.insert(numbers.end(), {round.price, round.feedback.first, round.feedback.second,
                                 static_cast<double>(round.marks), ledger.traded(round) ? 1.0 : 0.0});
  numbers.insert(numbers.end(), round.features.begin(), round.features.end());
}

/// The features of the round to come follow, if it has them.
std::vector<double> packed_rounds(const LiveLedger& ledger) {
  std::vector<double> numbers;
  for (Count round = 1; round < ledger.round(); ++round) pack(numbers, ledger, ledger.at(round));
  const auto open = ledger.features_of(ledger.round());
  numbers.insert(numbers.end(), open.begin(), open.end());
  return numbers;
}

void take_packed(InMemory& live, const py::buffer& array) {
  const std::vector<double> numbers = vector_of(array);
  const WithoutGil unlocked;  // No other thread has this broker yet.
  const Count width = 5 + live.ledger().terms().features;
  std::vector<LiveRound> rounds;
  auto row = numbers.begin();
  for (; numbers.end() - row >= width; row += width)
    rounds.push_back({row[0], {row[1], row[2]}, {row + 5, row + width}, static_cast<unsigned>(row[3])});
  live.ledger().take(rounds, [] { heed_signals(false); });
  if (row != numbers.end()) live.see({row, numbers.end()});
}

/// A bit comes as 0 or 1. Each kind of notice is given once.
template <class Live>
py::object observe(Live& live, double first, double second, bool has_roles, std::optional<Count> round,
                   std::optional<double> price, const std::vector<NamedFeature>& named, bool clip) {
  const std::vector<std::string> notices = live.in_turn([&] {
    ToldRound told = {has_roles ? by_role(live.as_last_seen(), {first, second}) : Valuations{first, second}, price};
    if (!named.empty()) told.features = in_order(live.as_last_seen().settings().features, named);
    const LiveStep step = {{told}, round, clip};
    const Count ignored = live.record(step);
    std::vector<std::string> all = notices_after(live.as_last_seen(), step, ignored);
    const auto is_repeated = [&](const std::string& notice) {  // Its end has no number, and so names its kind.
      return !live.noticed.insert(notice.substr(notice.rfind(','))).second;
    };
    std::erase_if(all, is_repeated);
    return all;
  });
  return notices.empty() ? py::object(py::none()) : messages_of(notices);
}

template <class Live>
py::list observe_many(Live& live, const Table& table, std::optional<Count> round, bool clip) {
  return messages_of(live.in_turn([&] {
    LiveStep step = step_in(table, live.as_last_seen(), read_step);
    step.first = round;
    step.clip = clip;
    const Count ignored = live.record(step);
    return notices_after(live.as_last_seen(), step, ignored);
  }));
}

/// Gives the round to come, and the rounds that were removed.
template <class Live>
py::tuple undo(Live& live, std::optional<Count> round) {
  const auto [next, numbers] = live.in_turn([&] {
    std::vector<double> packed;
    const Undone undone = live.undo(round).value_or(Undone());
    for (const LiveRound& removed : undone.rounds) pack(packed, live.as_last_seen(), removed);
    return std::pair(live.as_last_seen().round(), packed);
  });
  return py::make_tuple(next, bytes_of(numbers));
}

template <class Live>
py::class_<Live> define_live_class(py::module_& module, const char* name) {
  const auto ask = [](auto question) {
    return [=](Live& live) { return live.in_turn([&] { return std::invoke(question, live.ledger()); }); };
  };
  const auto see = [](Live& live, const std::vector<NamedFeature>& named) {
    live.in_turn([&] { live.see(in_order(live.as_last_seen().settings().features, named)); });
  };
  const auto peek = [](Live& live, const std::vector<NamedFeature>& named) {
    return live.in_turn([&] {
      LiveLedger& ledger = live.ledger();
      return ledger.peek(in_order(ledger.settings().features, named)).first;
    });
  };
  return py::class_<Live>(module, name)
      .def("__reduce__", refuse_pickling)
      .def("see", see)
      .def("peek", peek)
      .def("post", [](Live& live) { return live.in_turn([&] { return live.for_a_price().price(); }); })
      .def("post_exactly",
           [](Live& live) { return live.fraction_of(live.in_turn([&] { return live.for_a_price().exact_price(); })); })
      .def("observe", observe<Live>)
      .def("observe_many", observe_many<Live>)
      .def("undo", undo<Live>)
      .def("is_probe", ask(&LiveLedger::is_probe))
      .def("round", ask(&LiveLedger::round))
      .def("ignored", ask(&LiveLedger::ignored))
      .def("settings", [](Live& live) { return live.in_turn([&] { return settings_of(live.as_last_seen()); }); })
      .def("columns",
           [](Live& live) { return live.in_turn([&] { return trace_columns(live.as_last_seen().settings()); }); })
      .def("rounds", [=](Live& live) { return bytes_of(ask(packed_rounds)(live)); });
}

std::unique_ptr<InFile> open_live(const std::string& path) {
  LiveFile file = [&] {
    const WithoutGil unlocked;
    return LiveFile(path, heed_signals);
  }();
  return std::make_unique<InFile>(std::move(file));
}

}  // namespace

void define_live(py::module_& module) {
  define_live_class<InMemory>(module, "InMemory").def("take", take_packed);
  define_live_class<InFile>(module, "InFile").def("difference", [](InFile& live) {
    return text_of(live.in_turn([&] { return live.difference(); }));
  });
  module.def("start_live", start_live);
  module.def("open_live", open_live);
  module.def("parse_round", [](const std::string& text) { return parse_count(text, "--round", {1, max_horizon}); });
  module.def("parse_answer", [](const std::string& broker, const std::string& text, bool is_named) {
    return parse_feedback(parse_broker(broker), text, is_named);
  });
}

}  // namespace brokerage::python
