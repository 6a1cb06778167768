#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <string>

namespace brokerage::cli {

/// Shows the time left on standard error, once work has taken a while. A terminal gets a bar. A log gets a line after
/// ten seconds, and then ever more rarely, down to one in five minutes.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// For Execution::progress.
  std::function<void(double)> listener();

  /// This share was done earlier, so it says nothing about the pace.
  void skip(double share);

 private:
  using Clock = std::chrono::steady_clock;

  void advance(double share);

  std::string label_;
  bool on_terminal_;
  std::mutex mutex_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_ = start_;
  double done_ = 0;
  double skipped_ = 0;
};

}  // namespace brokerage::cli
