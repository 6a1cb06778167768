// Work that lets Python's other threads run, and answers Ctrl-C on the caller's own thread.
#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>

#include <pybind11/pybind11.h>
#include <unistd.h>

namespace brokerage::python {

/// At its exit, Python before 3.14 unwinds a daemon thread that asks for the GIL, and C++ then aborts. This one sleeps.
inline void take_gil(PyThreadState* state) {
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    for (;;) ::pause();
  }
}

class WithoutGil {
 public:
  WithoutGil() = default;
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil() { take_gil(state_); }

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

/// For a thread without the GIL: runs Python's signal handlers, and throws what they raise. The GIL can be slow to get,
/// so this happens only twenty times a second, unless it is urgent.
inline void heed_signals(bool urgently) {
  thread_local std::chrono::steady_clock::time_point last;
  if (!urgently && std::chrono::steady_clock::now() - last < std::chrono::milliseconds(50)) return;
  take_gil(PyGILState_GetThisThreadState());
  const auto raised = PyErr_CheckSignals() != 0 ? std::make_exception_ptr(pybind11::error_already_set()) : nullptr;
  PyEval_SaveThread();
  last = std::chrono::steady_clock::now();
  if (raised) std::rethrow_exception(raised);
}

/// A mutex for threads without the GIL, which heed signals while they wait for it.
class Turns {
 public:
  void lock() {
    if (user_ == std::this_thread::get_id())
      throw std::runtime_error("a signal handler cannot use the object whose call it has interrupted");
    while (!mutex_.try_lock_for(std::chrono::milliseconds(50))) heed_signals(true);
    user_ = std::this_thread::get_id();
  }

  void unlock() {
    user_ = std::thread::id();
    mutex_.unlock();
  }

 private:
  std::timed_mutex mutex_;
  std::atomic<std::thread::id> user_;
};

}  // namespace brokerage::python
