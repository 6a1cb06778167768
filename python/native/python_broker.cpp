#include "python_broker.hpp"

#include <chrono>

#include <brokerage/theory/numbers/rational.hpp>

#include "calling.hpp"

namespace brokerage::python {
namespace {

namespace py = pybind11;
using Clock = std::chrono::steady_clock;

/// What all runs of one call share.
struct SharedByRuns {
  py::object maker;
  py::object report;
  py::object see = interned("see");
  py::object post = interned("post");
  py::object observe = interned("observe");
  py::object observe_batch = interned("observe_batch");
  Count rounds = 0;
  Count skipped = 0;  ///< The rounds that needed no price of their own.
  Clock::time_point reported = Clock::now();

  void count_round() {
    if (++rounds % 16 != 0) return;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();  // Methods that are built-ins never look.
    if (Clock::now() - reported < std::chrono::milliseconds(100)) return;
    reported = Clock::now();
    report(rounds + skipped);
  }
};

template <class Feedback>
class PythonBroker final : public Broker<Feedback> {
 public:
  PythonBroker(std::shared_ptr<SharedByRuns> shared, const BrokerContext& context) : shared_(std::move(shared)) {
    const std::uint64_t first = context.random();
    broker_ = shared_->maker.attr("make")(context.horizon, py::make_tuple(first, context.random()));
    sees_ = context.features > 0 && py::hasattr(broker_, shared_->see);
  }

  void see(std::span<const double> features) override {
    if (!sees_) return;
    py::tuple row(features.size());
    for (std::size_t j = 0; j < features.size(); ++j) row[j] = features[j];
    call_method(shared_->see, broker_, row);
  }

  Price post() override {
    ++round_;
    shared_->count_round();
    py::object posted = call_method(shared_->post, broker_);
    if (PyFloat_Check(posted.ptr())) return PyFloat_AS_DOUBLE(posted.ptr());
    if (posted.is(zero_) || posted.is(one_)) return posted.is(one_) ? 1 : 0;  // As min() and max() clamp.
    if (posted.is(fraction_)) return exact_;
    const py::object price = shared_->maker.attr("price_of")(posted, round_);
    if (py::isinstance<py::float_>(price)) return price.cast<double>();
    const auto [numerator, denominator] = price.cast<std::pair<std::string, std::string>>();
    fraction_ = std::move(posted);
    return exact_ = Price(ExactPrice{Rational(BigInt(numerator), BigInt(denominator))});
  }

  void observe(Feedback feedback) override {
    call_method(shared_->observe, broker_, py::cast(feedback.first), py::cast(feedback.second));
  }

  bool observe_batch(const Price& price, std::span<const Feedback> rounds) override {
    if (!py::hasattr(broker_, shared_->observe_batch)) return false;
    py::list pairs;
    for (const auto& [first, second] : rounds) pairs.append(py::make_tuple(first, second));
    const bool is_its_fraction = fraction_ && price.same_as(exact_);
    call_method(shared_->observe_batch, broker_, is_its_fraction ? fraction_ : py::float_(price.value()), pairs);
    round_ += std::ssize(rounds) - 1;  // post() has counted one.
    shared_->skipped += std::ssize(rounds) - 1;
    return true;
  }

 private:
  std::shared_ptr<SharedByRuns> shared_;
  py::object broker_;
  bool sees_ = false;
  Count round_ = 0;
  py::int_ zero_ = 0;
  py::int_ one_ = 1;
  py::object fraction_;  ///< The last exact price, which is often posted again.
  Price exact_ = 0.0;
};

template <class Feedback>
BrokerFactory<Feedback> factory_of(const std::shared_ptr<SharedByRuns>& shared) {
  return [=](const BrokerContext& context) { return std::make_unique<PythonBroker<Feedback>>(shared, context); };
}

}  // namespace

BrokerSpec python_broker(const py::object& maker, Precision precision, const py::object& report) {
  const auto shared = std::make_shared<SharedByRuns>(SharedByRuns{maker, report});
  BrokerSpec spec = {py::str(maker.attr("name")), factory_of<TwoBits>(shared), {.precision = precision}};
  if (maker.attr("full_feedback").cast<bool>()) spec.factory = factory_of<Valuations>(shared);
  return spec;
}

}  // namespace brokerage::python
