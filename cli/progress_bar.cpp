#include <algorithm>
#include <cmath>
#include <cstdio>

#include <fmt/format.h>
#include <unistd.h>

#include <brokerage/cli/progress_bar.hpp>

namespace brokerage::cli {
namespace {

std::string duration_text(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

ProgressBar::~ProgressBar() {
  if (drawn_ != start_) static_cast<void>(std::fputs("\r\033[K", stderr));
}

std::function<void(double)> ProgressBar::listener() {
  if (::isatty(STDERR_FILENO) == 0) return {};
  return [this](double share) { advance(share); };
}

void ProgressBar::advance(double share) {
  constexpr int width = 30;
  const std::scoped_lock lock(mutex_);
  done_ = std::min(done_ + share, 1.0);
  const auto now = Clock::now();
  if (now - drawn_ < std::chrono::milliseconds(250) || done_ <= 0) return;
  drawn_ = now;
  const double elapsed = std::chrono::duration<double>(now - start_).count();
  fmt::print(stderr, "\r{} [{:<{}}] {:3.0f}%, {} left\033[K", label_,
             std::string(static_cast<std::size_t>(done_ * width), '#'), width, 100 * done_,
             duration_text(elapsed * (1 - done_) / done_));
}

}  // namespace brokerage::cli
