#pragma once

#include <pybind11/pybind11.h>

#include <brokerage/sim/engine.hpp>

namespace brokerage::python {

/// One call. It lets other threads run, to watch and to stop it, unless a Python broker needs the interpreter.
struct Job {
  bool in_python;
  Count threads;
  StopFlag stop = false;
  std::atomic<double> done = 0;

  template <class Work>
  auto run(const Work& work) {
    std::optional<pybind11::gil_scoped_release> unlocked;
    if (!in_python) unlocked.emplace();
    const StopScope scope(&stop);
    return work();
  }

  Execution execution() {
    return {in_python ? 1 : threads, [this](double share) {
              for (double before = done; !done.compare_exchange_weak(before, before + share);) {
              }
            }};
  }
};

}  // namespace brokerage::python
