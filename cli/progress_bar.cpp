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

ProgressBar::ProgressBar(std::string label) : label_(std::move(label)), on_terminal_(::isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (on_terminal_ && drawn_ != start_) static_cast<void>(std::fputs("\r\033[K", stderr));
}

std::function<void(double)> ProgressBar::listener() {
  return [this](double share) { advance(share); };
}

void ProgressBar::skip(double share) {
  const std::scoped_lock lock(mutex_);
  skipped_ += share;
}

void ProgressBar::advance(double share) {
  using Seconds = std::chrono::duration<double>;
  constexpr int width = 30;
  const std::scoped_lock lock(mutex_);
  done_ += share;
  const auto now = Clock::now();
  const double pause = on_terminal_ ? 0.25 : std::clamp(Seconds(drawn_ - start_).count(), 10.0, 300.0);
  if (Seconds(now - drawn_).count() < pause || done_ <= 0) return;
  drawn_ = now;
  const double elapsed = Seconds(now - start_).count();
  const double behind = std::min(done_ + skipped_, 1.0);
  const std::string left = duration_text(elapsed * (1 - behind) / done_);
  const std::string text =
      on_terminal_ ? fmt::format("\r{} [{:<{}}] {:3.0f}%, {} left\033[K", label_,
                                 std::string(static_cast<std::size_t>(behind * width), '#'), width, 100 * behind, left)
                   : fmt::format("brokerage: {}: {:.0f}% done after {}, {} left\n", label_, 100 * behind,
                                 duration_text(std::floor(elapsed)), left);
  static_cast<void>(std::fputs(text.c_str(), stderr));
}

}  // namespace brokerage::cli
