// A broker that is written in Python. The engine plays it on the calling thread, which keeps the interpreter's lock.
#pragma once

#include <pybind11/pybind11.h>

#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage::python {

/// `maker` is a brokerage.brokers.Maker. `report` is told the rounds played so far, about ten times a second.
BrokerSpec python_broker(const pybind11::object& maker, Precision precision, const pybind11::object& report);

}  // namespace brokerage::python
