// How a caller stops a long computation from another thread.
#pragma once

#include <atomic>
#include <stdexcept>

namespace brokerage {

/// Set it to ask for a stop.
using StopFlag = std::atomic<bool>;

class Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("the computation was asked to stop") {}
};

/// While it lives, the work on this thread heeds the flag, if there is one. Parallel work hands the flag on.
class StopScope {
 public:
  explicit StopScope(const StopFlag* flag);
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope();

  static const StopFlag* current();

 private:
  const StopFlag* outer_;
};

/// Throws Stopped if this thread's flag is set. Every long loop calls it, at least ten times a second.
void stop_if_asked();

}  // namespace brokerage
