#include <algorithm>
#include <utility>

#include <brokerage/theory/messages/progress.hpp>

namespace brokerage {
namespace {

ProgressScope*& progress_of_this_thread() {
  thread_local ProgressScope* scope = nullptr;
  return scope;
}

}  // namespace

ProgressScope::ProgressScope(std::function<void(double)> listener)
    : listener_(std::move(listener)), outer_(std::exchange(progress_of_this_thread(), this)) {}

ProgressScope::~ProgressScope() { progress_of_this_thread() = outer_; }

void ProgressScope::expect(double work) {
  if (ProgressScope* scope = progress_of_this_thread()) scope->expected_ = work;
}

void ProgressScope::did(double work) {
  ProgressScope* scope = progress_of_this_thread();
  if (scope == nullptr || !scope->listener_ || scope->expected_ <= 0) return;
  const double share = std::min(work / scope->expected_, 0.99 - scope->done_);  // The guess may have been too low.
  scope->done_ += share;
  scope->listener_(std::max(share, 0.0));
}

}  // namespace brokerage
