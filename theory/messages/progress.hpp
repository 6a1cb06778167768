// How an exact method tells its caller how far it has come.
#pragma once

#include <functional>

namespace brokerage {

/// While it lives, the listener hears of each share of this thread's work as it is done. The shares are rough, and add
/// up to less than 1.
class ProgressScope {
 public:
  explicit ProgressScope(std::function<void(double share)> listener);
  ProgressScope(const ProgressScope&) = delete;
  ProgressScope& operator=(const ProgressScope&) = delete;
  ~ProgressScope();

  /// A method first guesses all its work, in any unit, and then reports each part. Outside a scope both do nothing.
  static void expect(double work);
  static void did(double work);

 private:
  std::function<void(double)> listener_;
  ProgressScope* outer_;
  double expected_ = 0;
  double done_ = 0;  ///< As a share.
};

}  // namespace brokerage
