#include <utility>

#include <brokerage/theory/messages/stop.hpp>

namespace brokerage {
namespace {

const StopFlag*& flag_of_this_thread() {
  thread_local const StopFlag* flag = nullptr;
  return flag;
}

}  // namespace

StopScope::StopScope(const StopFlag* flag) : outer_(std::exchange(flag_of_this_thread(), flag)) {}

StopScope::~StopScope() { flag_of_this_thread() = outer_; }

const StopFlag* StopScope::current() { return flag_of_this_thread(); }

void stop_if_asked() {
  if (const StopFlag* flag = flag_of_this_thread(); flag != nullptr && flag->load(std::memory_order_relaxed))
    throw Stopped();
}

}  // namespace brokerage
