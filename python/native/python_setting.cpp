// A setting that is written in Python. The engine plays it on the calling thread, which keeps the interpreter's lock.
#include <cmath>

#include <fmt/format.h>
#include <pybind11/stl.h>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/ticks.hpp>

#include "calling.hpp"
#include "parts.hpp"
#include "settings.hpp"

namespace brokerage::python {
namespace {

namespace py = pybind11;

constexpr double least_reward_difference = 1e-9;

/// NaN for what is no number.
double number_or_nan(py::handle given) {
  const double number = PyFloat_AsDouble(given.ptr());
  if (number != -1 || PyErr_Occurred() == nullptr) return number;
  PyErr_Clear();
  return std::nan("");
}

class PythonRounds final : public Rounds {
 public:
  PythonRounds(const Setting& setting, py::object own, const Ticks* ticks)
      : setting_(&setting),
        own_(std::move(own)),
        ticks_(ticks),
        has_answers_(py::hasattr(own_, answers_)),
        features_(setting.features()) {}

  std::span<const double> begin(Count round) override {
    round_ = round + 1;
    const py::object given = call_method(begin_, own_, py::int_(round_));
    if ((!features_.empty() || !given.is_none()) && !read_shares(given, features_))
      refuse("begin", given, counted(std::ssize(features_), "feature") + " in [0, 1], as its attribute features says");
    return features_;
  }

  RoundQuote quote(const Price& posted) override {
    const double price = posted.value();
    const double best_reward = find_best();
    const double loss = best_reward - reward_of(price);
    if (loss <= -least_reward_difference) {
      throw InputError(
          fmt::format("in round {} of the market {}, the price {} earns {:.3g} more than the best, {}; "
                      "best_price() must return the best {}",
                      round_, quote_name(), price, -loss, best_, ticks_ != nullptr ? "tick" : "price"));
    }
    const py::object drawn = call_method(draw_, own_, py::float_(price));
    if (!read_shares(drawn, drawn_)) refuse("draw", drawn, "two valuations in [0, 1]");
    const auto [first, second] = answers_at(price);
    return {first ? 1.0 : 0.0, second ? 1.0 : 0.0, loss < least_reward_difference ? 0 : loss};
  }

  Valuations valuations(double /*u*/, double /*v*/) override { return {drawn_[0], drawn_[1]}; }
  [[nodiscard]] Price best_price() const override { return best_; }

 private:
  [[nodiscard]] std::string quote_name() const { return brokerage::quote(setting_->name()); }

  [[noreturn]] void refuse(const char* method, const py::object& given, const std::string& wanted) const {
    const auto shown = py::module_::import("reprlib").attr("repr")(given).cast<std::string>();
    throw InputError(fmt::format("in round {} of the market {}, {}() returned {}; it must return {}", round_,
                                 quote_name(), method, shown, wanted));
  }

  /// Whether it is a row of as many numbers in [0, 1] as `shares` holds.
  static bool read_shares(const py::object& given, std::span<double> shares) {
    if (!py::isinstance<py::iterable>(given)) return false;
    const py::tuple row(given);
    if (row.size() != shares.size()) return false;
    for (std::size_t i = 0; i < shares.size(); ++i) shares[i] = number_or_nan(row[i]);
    return std::all_of(shares.begin(), shares.end(), [](double share) { return Price(share).in_unit_interval(); });
  }

  double reward_of(double price) {
    const py::object given = call_method(reward_, own_, py::float_(price));
    const double reward = number_or_nan(given);
    if (!std::isfinite(reward)) refuse("reward", given, fmt::format("a finite number for the price {}", price));
    return reward;
  }

  /// Sets the best price, which between two ticks is the better of them, and gives its reward.
  double find_best() {
    const py::object given = call_method(best_price_, own_);
    best_ = number_or_nan(given);
    if (!Price(best_).in_unit_interval()) refuse("best_price", given, "a number in [0, 1]");
    if (ticks_ == nullptr) return reward_of(best_);
    const Count below = ticks_->at_or_below(best_);
    const bool is_between = !ticks_->tick_of(best_) && below < ticks_->last();
    const double lower = reward_of(best_ = ticks_->value(below));
    if (!is_between) return lower;
    const double upper = reward_of(ticks_->value(below + 1));
    if (upper > lower) best_ = ticks_->value(below + 1);
    return std::max(lower, upper);
  }

  TwoBits answers_at(double price) {
    if (!has_answers_) return bits_under(setting_->rule(), price, drawn_[0], drawn_[1]);
    const py::object given =
        call_method(answers_, own_, py::float_(price), py::float_(drawn_[0]), py::float_(drawn_[1]));
    std::array<double, 2> bits = {};
    if (!read_shares(given, bits) || bits[0] != std::floor(bits[0]) || bits[1] != std::floor(bits[1]))
      refuse("answers", given, "two bools");
    return {bits[0] == 1, bits[1] == 1};
  }

  py::object begin_ = interned("begin");
  py::object best_price_ = interned("best_price");
  py::object reward_ = interned("reward");
  py::object draw_ = interned("draw");
  py::object answers_ = interned("answers");
  const Setting* setting_;
  py::object own_;
  const Ticks* ticks_;
  bool has_answers_;
  std::vector<double> features_;
  std::array<double, 2> drawn_ = {};
  Count round_ = 0;
  double best_ = 0;
};

class PythonSetting final : public Setting {
 public:
  PythonSetting(std::string name, py::object make, bool roles, Count features)
      : name_(std::move(name)),
        make_(std::move(make)),
        roles_(roles),
        features_(require_in_range(features, "the number of features", {0, max_features})) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::vector<Market> laws() const override { return {}; }
  [[nodiscard]] std::string parameters() const override { return "written in Python"; }
  [[nodiscard]] TradeRule rule() const override { return roles_ ? TradeRule::fixed_roles : TradeRule::either_way; }
  [[nodiscard]] Count features() const override { return features_; }

  [[nodiscard]] std::unique_ptr<Rounds> start(const RunTerms& terms) const override {
    const std::uint64_t first = terms.random();
    return std::make_unique<PythonRounds>(*this, make_(py::make_tuple(first, terms.random())), terms.ticks);
  }

 private:
  std::string name_;
  py::object make_;  ///< From the entropy of a run to its brokerage.Setting.
  bool roles_;
  Count features_;
};

}  // namespace

void define_python_setting(py::module_& module) {
  module.def("python_setting", [](const std::string& name, const py::object& make, bool roles, Count features) {
    return MadeSetting{"python", {}, std::make_shared<const PythonSetting>(name, make, roles, features)};
  });
}

}  // namespace brokerage::python
